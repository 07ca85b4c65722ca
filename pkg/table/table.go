package table

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// A Table is a list of columns of one length. The zero Table is empty.
//
// Methods return a new table and leave the receiver alone, though the two may
// share values. They expect a table that passes [Table.Check].
type Table struct {
	Columns []Column

	// Meta describes the table as a whole. Arrow and Parquet files keep it; CSV
	// does not. Keys that start with "barmap." are this module's.
	Meta map[string]string
}

// New returns a table of the columns, which need one length and distinct names.
func New(columns ...Column) (Table, error) {
	t := Table{Columns: columns}
	if err := t.Check(); err != nil {
		return Table{}, err
	}
	return t, nil
}

// Check reports columns that differ in length, share a name or are malformed.
func (t Table) Check() error {
	seen := make(map[string]bool, len(t.Columns))
	for _, c := range t.Columns {
		if seen[c.Name] {
			return fmt.Errorf("two columns are named %q; rename one", c.Name)
		}
		seen[c.Name] = true
		if err := c.check(t.Len()); err != nil {
			return err
		}
	}
	return nil
}

// Len returns the number of rows.
func (t Table) Len() int {
	if len(t.Columns) == 0 {
		return 0
	}
	return t.Columns[0].Len()
}

// Names returns the names of the columns, in order.
func (t Table) Names() []string {
	names := make([]string, len(t.Columns))
	for i, c := range t.Columns {
		names[i] = c.Name
	}
	return names
}

// Column returns the column of that name or, failing that, the first of that
// name in another letter case.
func (t Table) Column(name string) (Column, bool) {
	i := t.index(name)
	if i < 0 {
		i = slices.IndexFunc(t.Columns, func(c Column) bool { return strings.EqualFold(c.Name, name) })
	}
	if i < 0 {
		return Column{}, false
	}
	return t.Columns[i], true
}

func (t Table) index(name string) int {
	return slices.IndexFunc(t.Columns, func(c Column) bool { return c.Name == name })
}

// need is like Column, with an error that lists what there is.
func (t Table) need(name string) (Column, error) {
	c, ok := t.Column(name)
	if !ok {
		return c, fmt.Errorf("there is no column %q; the columns are %q", name, t.Names())
	}
	return c, nil
}

// Select returns the named columns, in that order.
func (t Table) Select(names ...string) (Table, error) {
	out := Table{Meta: maps.Clone(t.Meta)}
	for _, name := range names {
		c, err := t.need(name)
		if err != nil {
			return Table{}, err
		}
		out.Columns = append(out.Columns, c)
	}
	return out, out.Check()
}

// With returns t with more columns. One that has the name of a column of t replaces it.
func (t Table) With(columns ...Column) (Table, error) {
	out := Table{Columns: slices.Clone(t.Columns), Meta: maps.Clone(t.Meta)}
	for _, c := range columns {
		if i := out.index(c.Name); i >= 0 {
			out.Columns[i] = c
		} else {
			out.Columns = append(out.Columns, c)
		}
	}
	return out, out.Check()
}

// WithMeta returns t with one more entry of metadata.
func (t Table) WithMeta(key, value string) Table {
	meta := map[string]string{}
	maps.Copy(meta, t.Meta)
	meta[key] = value
	return Table{Columns: t.Columns, Meta: meta}
}

// Filter returns the rows for which keep is true.
func (t Table) Filter(keep func(row int) bool) Table {
	return t.take(slices.DeleteFunc(upTo(t.Len()), func(row int) bool { return !keep(row) }))
}

// Where returns the rows in which the named column has that [Column.Text], as
// in t.Where("part", "kernel").
func (t Table) Where(name, text string) (Table, error) {
	c, err := t.need(name)
	if err != nil {
		return Table{}, err
	}
	return t.Filter(func(row int) bool { return c.Text(row) == text }), nil
}

// Head returns the first n rows, or all if there are fewer.
func (t Table) Head(n int) Table { return t.take(upTo(max(0, min(n, t.Len())))) }

// Sort returns the rows in the order of compare, which is given two row
// numbers of t. Rows that tie keep their order.
func (t Table) Sort(compare func(i, j int) int) Table {
	rows := upTo(t.Len())
	slices.SortFunc(rows, func(i, j int) int { return cmp.Or(compare(i, j), i-j) })
	return t.take(rows)
}

func (t Table) take(rows []int) Table {
	out := Table{Columns: make([]Column, len(t.Columns)), Meta: maps.Clone(t.Meta)}
	for i, c := range t.Columns {
		out.Columns[i] = c.take(rows)
	}
	return out
}

// upTo returns 0, 1, …, n-1.
func upTo(n int) []int {
	rows := make([]int, n)
	for i := range rows {
		rows[i] = i
	}
	return rows
}
