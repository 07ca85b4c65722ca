package table

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/barmap/barmap/internal/tablemeta"
	"github.com/barmap/barmap/pkg/ph/field"
)

// These bound what one large number in a table can make us allocate.
const (
	maxDegree   = 1000
	maxVertices = 1 << 24
)

// A source is a table that is being read as a result. It keeps the first error
// and gives zero values from then on, so its users check only before they
// index by what they have read.
//
// It takes a value in any type that other tools turn it into: whole numbers as
// floats, truth values as numbers or words, and anything as text.
type source struct {
	Table
	err     error
	negated bool
	dims    []int // the degree of each row
	degrees int   // one more than the highest
}

// read returns what decode makes of t, or the first error.
func read[T any](t Table, decode func(*source) T) (result T, err error) {
	if err := t.Check(); err != nil {
		return result, err
	}
	if t.Meta, err = tablemeta.Own(t.Meta); err != nil {
		return result, err
	}
	s := &source{Table: t}
	s.readDegrees()
	s.negated = s.constant("superlevel").bool(0, false)
	if s.err != nil {
		return result, s.err
	}
	if decoded := decode(s); s.err == nil {
		result = decoded
	}
	return result, s.err
}

func (s *source) fail(format string, args ...any) {
	if s.err == nil {
		s.err = fmt.Errorf(format, args...)
	}
}

func (s *source) check(err error) {
	if err != nil {
		s.fail("%w", err)
	}
}

func (s *source) readDegrees() {
	s.dims, s.degrees = make([]int, s.Len()), 1
	for _, name := range []string{"dim", "dimension", "degree", "homology_dimension"} {
		if c := s.optional(name); c.present {
			s.degrees = max(0, s.notedDegrees(""))
			for row := range s.dims {
				if s.dims[row] = c.index(row); s.dims[row] > maxDegree {
					c.fail(row, "the degree %d is above the limit of %d", s.dims[row], maxDegree)
					return
				}
				s.degrees = max(s.degrees, s.dims[row]+1)
			}
			return
		}
	}
}

// notedDegrees returns how many degrees the metadata says were computed, or -1.
func (s *source) notedDegrees(suffix string) int {
	top, err := strconv.Atoi(s.Meta[tablemeta.MaxDim+suffix])
	if err != nil || top < -1 || top > maxDegree {
		return -1
	}
	return top + 1
}

// only returns the one degree that has rows. instead names the method that reads several.
func (s *source) only(instead string) int {
	for _, dim := range s.dims {
		if dim != s.dims[0] {
			s.fail("the table has rows of degrees %d and %d; keep one degree, or read it with %s", s.dims[0], dim, instead)
		}
	}
	if len(s.dims) == 0 {
		s.degrees = 1
		return 0
	}
	return s.dims[0]
}

// rowsBy returns the rows in the order of a column of positions. Those that have
// none come last, in their own order.
func (s *source) rowsBy(name string) []int {
	c, order, rows := s.optional(name), slices.Repeat([]int{math.MaxInt}, s.Len()), upTo(s.Len())
	for row := range order {
		if c.has(row) {
			order[row] = c.index(row)
		}
	}
	slices.SortFunc(rows, func(a, b int) int { return cmp.Or(cmp.Compare(order[a], order[b]), a-b) })
	return rows
}

// A reader reads the cells of one column. If that is absent, all are null.
type reader struct {
	Column
	source  *source
	present bool
	row     int // for errors: the row of the table that these are the items of, or -1
}

func (s *source) optional(name string) *reader {
	c, ok := s.Column(name)
	if !ok {
		c.Name = name
	}
	return &reader{Column: c, source: s, present: ok, row: -1}
}

func (s *source) required(name string) *reader {
	if _, err := s.need(name); err != nil && s.Meta[tablemeta.Kind] != "" {
		s.fail("%w (it was written as a table of kind %.40q)", err, s.Meta[tablemeta.Kind])
	} else {
		s.check(err)
	}
	return s.optional(name)
}

// constant returns, as row 0, the value that a column has wherever it has one,
// or else that of the metadata.
func (s *source) constant(name string) *reader {
	c, first := s.optional(name), -1
	var want, got []byte
	for row := range s.Len() {
		if !c.has(row) {
			continue
		}
		if got = c.appendCell(got[:0], row, -1); first < 0 {
			first, want = row, append(want, got...)
		} else if string(got) != string(want) {
			c.fail(row, "%.40q differs from %.40q in row %d; a table that holds several results must be split first", got, want, first)
		}
	}
	if first >= 0 {
		c.Column, c.row = c.take([]int{first}), first
		return c
	}
	text, ok := s.Meta[metaKey(name)]
	return &reader{Column: Strings(metaKey(name), []string{text}), source: s, present: ok, row: -1}
}

func (c *reader) fail(row int, format string, args ...any) {
	if c.row >= 0 {
		row = c.row
	}
	c.source.fail("row %d, column %q: %w", row, c.Name, fmt.Errorf(format, args...))
}

// has reports whether a cell holds a value. NaN and "" are ways to write none.
func (c *reader) has(row int) bool {
	switch {
	case !c.present || len(c.Null) > 0 && c.Null[row]:
		return false
	case len(c.Offsets) > 0:
		return true
	case c.Type == Float:
		return !math.IsNaN(c.Floats[row])
	}
	return c.Type != String || c.Strings[row] != ""
}

// scalar reports whether a cell holds one value, and fails if not.
func (c *reader) scalar(row int) bool {
	switch {
	case !c.has(row):
		c.fail(row, "the value is missing (null or NaN); fill it in, or leave the row out")
	case len(c.Offsets) > 0:
		c.fail(row, "this is a list, but one value is needed")
	default:
		return true
	}
	return false
}

// word returns a cell as text, without what keeps a spreadsheet from running it.
func (c *reader) word(row int) string {
	if !c.scalar(row) {
		return ""
	}
	return strings.TrimPrefix(strings.TrimSpace(c.Text(row)), "'")
}

func (c *reader) float(row int) float64 {
	switch {
	case !c.scalar(row):
		return 0
	case c.Type == Float:
		return c.Floats[row]
	case c.Type == Int:
		return float64(c.Ints[row])
	}
	x, err := strconv.ParseFloat(c.word(row), 64)
	if err != nil || math.IsNaN(x) {
		c.fail(row, "%.40q is not a number", c.Text(row))
		return 0
	}
	return x
}

func (c *reader) int(row int) int {
	x := c.float(row)
	if x != math.Trunc(x) || math.Abs(x) >= 1<<53 {
		c.fail(row, "%s is not a whole number below 2^53", c.Text(row))
		return 0
	}
	return int(x)
}

// index reads a whole number that is not negative.
func (c *reader) index(row int) int {
	i := c.int(row)
	if i < 0 {
		c.fail(row, "%d is negative", i)
		return 0
	}
	return i
}

func (c *reader) bool(row int, ifNull bool) bool {
	if !c.has(row) {
		return ifNull
	}
	if c.Type == Bool && c.scalar(row) {
		return c.Bools[row]
	}
	on, err := strconv.ParseBool(c.word(row))
	if err != nil {
		c.fail(row, "%.40q is neither true nor false", c.Text(row))
	}
	return on
}

// items returns the list in a cell as a column, and its length. A null has no
// items and a number is a list of one. Text is split as barmap and pandas write
// lists of numbers to CSV: "3 17", "[3, 17]".
func (c *reader) items(row int) (items reader, n int) {
	if !c.has(row) {
		return reader{}, 0
	}
	items = reader{Column: Column{Name: c.Name, Type: c.Type}, source: c.source, present: true, row: row}
	switch from, to := c.span(row); {
	case c.Type == Float:
		items.Floats = c.Floats[from:to]
	case c.Type == Int:
		items.Ints = c.Ints[from:to]
	case c.Type == Bool:
		items.Bools = c.Bools[from:to]
	case len(c.Offsets) > 0:
		items.Strings = c.Strings[from:to]
	default:
		items.Strings = strings.FieldsFunc(c.Strings[row], func(r rune) bool { return strings.ContainsRune(" \n,|[]()'", r) })
	}
	return items, items.values()
}

// list reads each item of a cell with item. A null gives nil.
func list[T any](c *reader, row int, item func(*reader, int) T) []T {
	if !c.has(row) {
		return nil
	}
	items, n := c.items(row)
	values := make([]T, n)
	for i := range values {
		values[i] = item(&items, i)
	}
	return values
}

// elementOf returns the function that reads a cell as an element of k.
func elementOf[E any](k field.Field[E]) func(*reader, int) E {
	return func(c *reader, row int) E {
		x, err := k.Parse(c.word(row))
		if err != nil {
			c.fail(row, "%w", err)
			return k.Zero()
		}
		return x
	}
}
