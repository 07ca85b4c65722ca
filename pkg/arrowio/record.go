package arrowio

import (
	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/apache/arrow/go/v15/arrow/memory"

	"github.com/barmap/barmap/pkg/arrowio/internal/tablefile"
	"github.com/barmap/barmap/pkg/table"
)

// schemaOf returns the Arrow schema of t, with its metadata.
func schemaOf(s table.Stream) (*arrow.Schema, error) {
	meta, err := tablefile.Metadata(s)
	if err != nil {
		return nil, err
	}
	t := s.Header()
	fields := make([]arrow.Field, len(t.Columns))
	for i, c := range t.Columns {
		fields[i] = arrow.Field{Name: tablefile.ValidText(c.Name), Type: dataType(c), Nullable: true}
	}
	return arrow.NewSchema(fields, new(arrow.MetadataFrom(meta))), nil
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

// batches passes the rows of t to write, a bounded number at a time. An empty
// table has one batch of no rows.
func batches(t table.Stream, schema *arrow.Schema, write func(arrow.Record) error) error {
	builder := array.NewRecordBuilder(memory.DefaultAllocator, schema)
	defer builder.Release()
	for block := range t.Blocks(tablefile.BatchRows) {
		for i, c := range block.Columns {
			appendRows(builder.Field(i), c)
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

func appendRows(b array.Builder, c table.Column) {
	lists, ok := b.(*array.ListBuilder)
	if !ok {
		var valid []bool
		for _, null := range c.Null {
			valid = append(valid, !null)
		}
		appendValues(b, c, 0, c.Len(), valid)
		return
	}
	for row := range c.Len() {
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
				b.Append(tablefile.ValidText(s))
			} else {
				b.AppendNull()
			}
		}
	}
}
