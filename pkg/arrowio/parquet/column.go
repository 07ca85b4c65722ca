package parquet

import (
	"github.com/apache/arrow/go/v15/parquet"
	"github.com/apache/arrow/go/v15/parquet/file"
	"github.com/apache/arrow/go/v15/parquet/schema"

	"github.com/barmap/barmap/pkg/arrowio/internal/tablefile"
	"github.com/barmap/barmap/pkg/table"
)

const noFieldID = -1

func schemaOf(t table.Table) (*schema.GroupNode, error) {
	fields := make(schema.FieldList, len(t.Columns))
	for i, c := range t.Columns {
		var err error
		if fields[i], err = nodeOf(c); err != nil {
			return nil, err
		}
	}
	return schema.NewGroupNode("schema", parquet.Repetitions.Required, fields, noFieldID)
}

// nodeOf returns an optional value, or a list in the three levels of Parquet's LIST type.
func nodeOf(c table.Column) (schema.Node, error) {
	name, optional := tablefile.ValidText(c.Name), parquet.Repetitions.Optional
	if !c.IsList() {
		return leaf(name, c.Type)
	}
	element, err := leaf("element", c.Type)
	if err != nil {
		return nil, err
	}
	list, err := schema.NewGroupNode("list", parquet.Repetitions.Repeated, schema.FieldList{element}, noFieldID)
	if err != nil {
		return nil, err
	}
	return schema.NewGroupNodeLogical(name, optional, schema.FieldList{list}, schema.NewListLogicalType(), noFieldID)
}

func leaf(name string, t table.Type) (schema.Node, error) {
	optional := parquet.Repetitions.Optional
	switch t {
	case table.Float:
		return schema.NewFloat64Node(name, optional, noFieldID), nil
	case table.Int:
		return schema.NewInt64Node(name, optional, noFieldID), nil
	case table.Bool:
		return schema.NewBooleanNode(name, optional, noFieldID), nil
	}
	return schema.NewPrimitiveNodeLogical(name, optional, schema.StringLogicalType{}, parquet.Types.ByteArray, -1, noFieldID)
}

func writeRows(group file.SerialRowGroupWriter, t table.Table) error {
	for _, c := range t.Columns {
		chunk, err := group.NextColumn()
		if err != nil {
			return err
		}
		present, defined, repeated := levels(c)
		switch chunk := chunk.(type) {
		case *file.Float64ColumnChunkWriter:
			_, err = chunk.WriteBatch(pick(c.Floats, present), defined, repeated)
		case *file.Int64ColumnChunkWriter:
			_, err = chunk.WriteBatch(pick(c.Ints, present), defined, repeated)
		case *file.BooleanColumnChunkWriter:
			_, err = chunk.WriteBatch(pick(c.Bools, present), defined, repeated)
		case *file.ByteArrayColumnChunkWriter:
			texts := make([]parquet.ByteArray, len(present))
			for n, i := range present {
				texts[n] = []byte(tablefile.ValidText(c.Strings[i]))
			}
			_, err = chunk.WriteBatch(texts, defined, repeated)
		}
		if err != nil {
			return err
		}
	}
	return group.Close()
}

// levels returns the indices of the values of a column, and Parquet's two
// levels. Definition is 0 for a null, 1 for a plain value or an empty list, and
// 3 for an element of a list. Repetition is 1 for all elements but a list's first.
func levels(c table.Column) (present []int, defined, repeated []int16) {
	for row := range c.Len() {
		switch {
		case c.IsNull(row):
			defined, repeated = append(defined, 0), append(repeated, 0)
		case !c.IsList():
			present, defined = append(present, row), append(defined, 1)
		case c.Offsets[row] == c.Offsets[row+1]:
			defined, repeated = append(defined, 1), append(repeated, 0)
		default:
			for i := c.Offsets[row]; i < c.Offsets[row+1]; i++ {
				present, defined, repeated = append(present, i), append(defined, 3), append(repeated, int16(min(1, i-c.Offsets[row])))
			}
		}
	}
	if !c.IsList() {
		repeated = nil
	}
	return present, defined, repeated
}

func pick[T any](values []T, indices []int) []T {
	picked := make([]T, len(indices))
	for n, i := range indices {
		picked[n] = values[i]
	}
	return picked
}
