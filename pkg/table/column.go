package table

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/barmap/barmap/internal/resource/memory"
)

// Type says which of a column's slices holds its values.
type Type uint8

// The types of a column. Narrower numbers in a file widen to Float or Int.
const (
	Float Type = iota
	Int
	Bool
	String
)

func (t Type) String() string {
	switch t {
	case Float:
		return "float"
	case Int:
		return "int"
	case Bool:
		return "bool"
	case String:
		return "string"
	}
	return fmt.Sprintf("Type(%d)", uint8(t))
}

// A Column is a named sequence of values of one type, or of lists of them.
type Column struct {
	Name string
	Type Type

	// The slice that Type names holds the values; the others are nil.
	Floats  []float64
	Ints    []int64
	Bools   []bool
	Strings []string

	// Offsets is nil unless each row is a list. Then it starts at 0, has one
	// element more than there are rows, and row i is values[Offsets[i]:Offsets[i+1]].
	Offsets []int

	// Null marks the rows that have no value. It is nil if all have one.
	Null []bool
}

// Floats returns a column of real numbers. It does not copy values.
func Floats(name string, values []float64) Column {
	return Column{Name: name, Type: Float, Floats: values}
}

// Ints returns a column of whole numbers.
func Ints[I ~int | ~int32 | ~int64](name string, values []I) Column {
	c := Column{Name: name, Type: Int, Ints: make([]int64, len(values))}
	for i, v := range values {
		c.Ints[i] = int64(v)
	}
	return c
}

// Bools returns a column of truth values. It does not copy values.
func Bools(name string, values []bool) Column {
	return Column{Name: name, Type: Bool, Bools: values}
}

// Strings returns a column of text. It does not copy values.
func Strings(name string, values []string) Column {
	return Column{Name: name, Type: String, Strings: values}
}

// Len returns the number of rows.
func (c Column) Len() int {
	if c.IsList() {
		return len(c.Offsets) - 1
	}
	return c.values()
}

// IsList reports whether each row is a list of values.
func (c Column) IsList() bool { return len(c.Offsets) > 0 }

// IsNull reports whether a row has no value.
func (c Column) IsNull(row int) bool { return len(c.Null) > 0 && c.Null[row] }

// Text returns a cell as CSV shows it, before quoting: numbers with the fewest
// digits that read back exactly, "inf" for infinity, and "" for a null. The
// numbers of a list are separated by spaces, and its strings by " | ".
func (c Column) Text(row int) string { return string(c.appendCell(nil, row, -1)) }

// Short is like Text, with real numbers rounded to six digits for reading.
func (c Column) Short(row int) string { return string(c.appendCell(nil, row, 6)) }

func (c *Column) appendCell(b []byte, row, digits int) []byte {
	if len(c.Null) > 0 && c.Null[row] {
		return b
	}
	from, to := c.span(row)
	for i := from; i < to; i++ {
		if i > from && c.Type == String {
			b = append(b, " | "...)
		} else if i > from {
			b = append(b, ' ')
		}
		switch c.Type {
		case Float:
			b = appendFloat(b, c.Floats[i], digits)
		case Int:
			b = appendInt(b, c.Ints[i])
		case Bool:
			b = strconv.AppendBool(b, c.Bools[i])
		case String:
			b = append(b, c.Strings[i]...)
		}
	}
	return b
}

// appendFloat writes x with that many significant digits, or exactly for -1.
func appendFloat(b []byte, x float64, digits int) []byte {
	switch size := math.Abs(x); {
	case digits < 0 && size >= 1e-4 && size < 1e16:
		return appendDecimal(b, x)
	case math.IsInf(x, 0), math.IsNaN(x):
		return append(b, strings.ToLower(strings.TrimPrefix(strconv.FormatFloat(x, 'g', -1, 64), "+"))...)
	}
	return strconv.AppendFloat(b, x, 'g', digits, 64)
}

// span returns the range of values that make a row.
func (c *Column) span(row int) (from, to int) {
	if len(c.Offsets) > 0 {
		return c.Offsets[row], c.Offsets[row+1]
	}
	return row, row + 1
}

// values returns the length of the slice that holds the values.
func (c *Column) values() int {
	switch c.Type {
	case Float:
		return len(c.Floats)
	case Int:
		return len(c.Ints)
	case Bool:
		return len(c.Bools)
	}
	return len(c.Strings)
}

func (c Column) check(rows int) error {
	switch {
	case c.Type > String:
		return fmt.Errorf("column %q has the unknown type %v", c.Name, c.Type)
	case c.Len() != rows:
		return fmt.Errorf("column %q has %d rows of type %v, but the first column has %d", c.Name, c.Len(), c.Type, rows)
	case len(c.Null) != 0 && len(c.Null) != rows:
		return fmt.Errorf("column %q has %d rows, but %d marks for nulls", c.Name, rows, len(c.Null))
	}
	for i, at := range c.Offsets {
		if i == 0 && at != 0 || i > 0 && at < c.Offsets[i-1] || i == rows && at != c.values() {
			return fmt.Errorf("column %q: the offsets of its lists must rise from 0 to %d", c.Name, c.values())
		}
	}
	return nil
}

// blank returns a column like c without rows, and with room for n.
func (c Column) blank(n int) Column {
	b := Column{Name: c.Name, Type: c.Type}
	switch {
	case c.IsList():
		b.Offsets = memory.Large[int](n + 1)[:1]
	case c.Type == Float:
		b.Floats = memory.Large[float64](n)[:0]
	case c.Type == Int:
		b.Ints = memory.Large[int64](n)[:0]
	case c.Type == Bool:
		b.Bools = make([]bool, 0, n)
	default:
		b.Strings = memory.Large[string](n)[:0]
	}
	return b
}

// appendRow appends a row of src, which has the type of c.
func (c *Column) appendRow(src *Column, row int) {
	if len(src.Null) > 0 && src.Null[row] {
		c.appendNull()
		return
	}
	c.appendValues(src, row)
	c.endRow()
}

func (c *Column) appendValues(src *Column, row int) {
	from, to := src.span(row)
	switch c.Type {
	case Float:
		c.Floats = append(c.Floats, src.Floats[from:to]...)
	case Int:
		c.Ints = append(c.Ints, src.Ints[from:to]...)
	case Bool:
		c.Bools = append(c.Bools, src.Bools[from:to]...)
	case String:
		c.Strings = append(c.Strings, src.Strings[from:to]...)
	}
}

// endRow completes a row whose values have been appended.
func (c *Column) endRow() {
	if len(c.Offsets) > 0 {
		c.Offsets = append(c.Offsets, c.values())
	}
	if len(c.Null) > 0 {
		c.Null = append(c.Null, false)
	}
}

func (c *Column) appendNull() {
	if len(c.Null) == 0 {
		c.Null = append(c.Null, make([]bool, c.Len())...)
	}
	c.Null = append(c.Null, true)
	switch {
	case c.IsList():
		c.Offsets = append(c.Offsets, c.values())
	case c.Type == Float:
		c.Floats = append(c.Floats, math.NaN())
	case c.Type == Int:
		c.Ints = append(c.Ints, 0)
	case c.Type == Bool:
		c.Bools = append(c.Bools, false)
	default:
		c.Strings = append(c.Strings, "")
	}
}

// take returns the given rows of c. A negative row gives a null.
func (c Column) take(rows []int) Column {
	out := c.blank(len(rows))
	if c.IsList() && c.Type == Int {
		n := 0
		for _, row := range rows {
			if row >= 0 {
				n += c.Offsets[row+1] - c.Offsets[row]
			}
		}
		out.Ints = slices.Grow(out.Ints, n)
	}
	for _, row := range rows {
		if row < 0 {
			out.appendNull()
		} else {
			out.appendRow(&c, row)
		}
	}
	return out
}
