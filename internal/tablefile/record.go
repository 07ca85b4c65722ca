// Package tablefile holds what the Arrow and the Parquet form of a table share:
// the schema, the record batches and the metadata.
package tablefile

import (
	"strings"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/apache/arrow/go/v15/arrow/memory"

	"github.com/barmap/barmap/pkg/table"
)

// Schema returns the Arrow schema of t, with its metadata.
func Schema(t table.Table) (*arrow.Schema, error) {
	if err := t.Check(); err != nil {
		return nil, err
	}
	fields := make([]arrow.Field, len(t.Columns))
	for i, c := range t.Columns {
		fields[i] = arrow.Field{Name: validText(c.Name), Type: dataType(c), Nullable: true}
	}
	meta, err := metadata(t)
	if err != nil {
		return nil, err
	}
	return arrow.NewSchema(fields, &meta), nil
}

func dataType(c table.Column) arrow.DataType {
	var value arrow.DataType
	switch c.Type {
	case table.Float:
		value = arrow.PrimitiveTypes.Float64
	case table.Int:
		value = arrow.PrimitiveTypes.Int64
	case table.Bool:
		value = arrow.FixedWidthTypes.Boolean
	case table.String:
		value = arrow.BinaryTypes.String
	}
	if c.IsList() {
		return arrow.ListOf(value)
	}
	return value
}

// Batches passes the rows of t to write, a bounded number at a time. An empty
// table has one batch of no rows.
func Batches(t table.Table, schema *arrow.Schema, write func(arrow.Record) error) error {
	const batchRows = 1 << 16
	builder := array.NewRecordBuilder(memory.DefaultAllocator, schema)
	defer builder.Release()
	for from := 0; from == 0 || from < t.Len(); from += batchRows {
		for i, c := range t.Columns {
			appendRows(builder.Field(i), c, from, min(from+batchRows, t.Len()))
		}
		record := builder.NewRecord()
		err := write(record)
		record.Release()
		if err != nil {
			return err
		}
	}
	return nil
}

func appendRows(b array.Builder, c table.Column, from, to int) {
	lists, ok := b.(*array.ListBuilder)
	if !ok {
		var valid []bool
		if len(c.Null) > 0 {
			for _, null := range c.Null[from:to] {
				valid = append(valid, !null)
			}
		}
		appendValues(b, c, from, to, valid)
		return
	}
	for row := from; row < to; row++ {
		lists.Append(!c.IsNull(row))
		if !c.IsNull(row) {
			appendValues(lists.ValueBuilder(), c, c.Offsets[row], c.Offsets[row+1], nil)
		}
	}
}

func appendValues(b array.Builder, c table.Column, from, to int, valid []bool) {
	switch b := b.(type) {
	case *array.Float64Builder:
		b.AppendValues(c.Floats[from:to], valid)
	case *array.Int64Builder:
		b.AppendValues(c.Ints[from:to], valid)
	case *array.BooleanBuilder:
		b.AppendValues(c.Bools[from:to], valid)
	case *array.StringBuilder:
		for i, s := range c.Strings[from:to] {
			if valid == nil || valid[i] {
				b.Append(validText(s))
			} else {
				b.AppendNull()
			}
		}
	}
}

// validText replaces bytes that are not UTF-8, as a file name may hold.
// Readers refuse a whole file for one of them.
func validText(s string) string { return strings.ToValidUTF8(s, "\uFFFD") }
