// Package sparse holds matrices over a field by columns, and the one column
// reduction behind packages ph and chain. It knows nothing of bars, and trusts
// its callers' indices.
package sparse

import (
	"cmp"
	"slices"

	"github.com/barmap/barmap/internal/resource/memory"
	"github.com/barmap/barmap/pkg/ph/field"
)

// A Term is a nonzero entry of a column.
type Term[E any] struct {
	Row   int32
	Value E
}

// A Matrix is built a column at a time, with Push and EndColumn, and is not
// changed afterwards. The zero value has no rows and no columns.
type Matrix[E any] struct {
	Rows  int
	ends  []int // column j is terms[ends[j-1]:ends[j]]
	terms []Term[E]
}

// New returns a matrix with no columns yet, and room for cols columns that
// hold size entries in all.
func New[E any](rows, cols, size int) Matrix[E] {
	return Matrix[E]{Rows: rows, ends: memory.Room[int](cols), terms: memory.Room[Term[E]](size)}
}

// Zero returns a matrix with no entries.
func Zero[E any](rows, cols int) Matrix[E] {
	return Matrix[E]{Rows: rows, ends: make([]int, cols)}
}

// Identity returns the n×n identity matrix.
func Identity[E any](k field.Field[E], n int) Matrix[E] {
	m := New[E](n, n, n)
	for j := range n {
		m.Push(j, k.One())
		m.EndColumn()
	}
	return m
}

// Gather builds a matrix from size entries in any order; entry returns the
// nth. A position that is given twice stays twice in its column.
func Gather[E any](rows, cols, size int, entry func(n int) (row, col int, value E)) Matrix[E] {
	m := Matrix[E]{Rows: rows, ends: memory.Large[int](cols), terms: memory.Large[Term[E]](size)}
	for n := range size {
		_, j, _ := entry(n)
		m.ends[j]++
	}
	m.countsToStarts()
	for n := range size {
		i, j, v := entry(n)
		m.place(i, j, v)
	}
	for j := range cols {
		sortByRow(m.Col(j))
	}
	return m
}

// countsToStarts and place are the two halves of a counting sort: once every
// entry is placed, each column's start has advanced to its end.
func (m *Matrix[E]) countsToStarts() {
	start := 0
	for j, count := range m.ends {
		m.ends[j] = start
		start += count
	}
}

func (m *Matrix[E]) place(i, j int, v E) {
	m.terms[m.ends[j]] = Term[E]{int32(i), v}
	m.ends[j]++
}

func sortByRow[E any](col []Term[E]) {
	const few = 12
	if len(col) > few {
		slices.SortFunc(col, func(a, b Term[E]) int { return cmp.Compare(a.Row, b.Row) })
		return
	}
	for i := 1; i < len(col); i++ {
		for n := i; n > 0 && col[n].Row < col[n-1].Row; n-- {
			col[n], col[n-1] = col[n-1], col[n]
		}
	}
}

// Push adds a nonzero entry to the column being built, in a row that the
// column does not have yet.
func (m *Matrix[E]) Push(row int, v E) { m.terms = append(m.terms, Term[E]{int32(row), v}) }

// EndColumn closes the column being built.
func (m *Matrix[E]) EndColumn() {
	m.endSorted()
	sortByRow(m.Col(m.Cols() - 1))
}

func (m *Matrix[E]) endSorted() { m.ends = append(m.ends, len(m.terms)) }

// Cols returns the number of columns.
func (m Matrix[E]) Cols() int { return len(m.ends) }

// Size returns the number of entries.
func (m Matrix[E]) Size() int { return len(m.terms) }

// Col returns the entries of column j, by row.
func (m Matrix[E]) Col(j int) []Term[E] {
	if j == 0 {
		return m.terms[:m.ends[0]]
	}
	return m.terms[m.ends[j-1]:m.ends[j]]
}

// At returns the entry in row i and column j, if there is one.
func (m Matrix[E]) At(i, j int) (v E, ok bool) {
	if j < 0 || j >= m.Cols() {
		return v, false
	}
	col := m.Col(j)
	n, ok := slices.BinarySearchFunc(col, i, func(t Term[E], i int) int { return cmp.Compare(int(t.Row), i) })
	if !ok {
		return v, false
	}
	return col[n].Value, true
}

// Transpose returns the transpose.
func (m Matrix[E]) Transpose() Matrix[E] {
	t := Matrix[E]{Rows: m.Cols(), ends: memory.Large[int](m.Rows), terms: memory.Large[Term[E]](m.Size())}
	for _, e := range m.terms {
		t.ends[e.Row]++
	}
	t.countsToStarts()
	for j := range m.Cols() {
		for _, e := range m.Col(j) {
			t.place(j, int(e.Row), e.Value)
		}
	}
	return t
}

// Filter returns m with only the entries that keep accepts.
func (m Matrix[E]) Filter(keep func(i, j int, v E) bool) Matrix[E] {
	out := New[E](m.Rows, m.Cols(), m.Size())
	for j := range m.Cols() {
		for _, e := range m.Col(j) {
			if keep(int(e.Row), j, e.Value) {
				out.terms = append(out.terms, e)
			}
		}
		out.endSorted()
	}
	return out
}

// Select returns the submatrix of the given rows and columns, in the given
// order. No row may be listed twice.
func (m Matrix[E]) Select(rows, cols []int) Matrix[E] {
	return m.Move(len(rows), Positions(rows, m.Rows), cols)
}

// Move is Select for rows that are given by where they go: row i becomes row
// position[i] of so many, or is left out if that is negative. Each step has a
// loop of its own, so that its cache misses overlap.
func (m Matrix[E]) Move(rows int, position, cols []int) Matrix[E] {
	ends, size := memory.Room[int](len(cols)), 0
	for _, j := range cols {
		size += len(m.Col(j))
		ends = append(ends, size)
	}
	terms := memory.Room[Term[E]](size)
	for _, j := range cols {
		terms = append(terms, m.Col(j)...)
	}
	for n := range terms {
		terms[n].Row = int32(position[terms[n].Row])
	}
	out, start := Matrix[E]{rows, ends[:0], terms[:0]}, 0
	for _, end := range ends {
		for _, e := range terms[start:end] {
			if e.Row >= 0 {
				out.terms = append(out.terms, e)
			}
		}
		out.EndColumn()
		start = end
	}
	return out
}

// Positions returns the place in list of each number below n, or -1 if it is
// not there. Of a permutation, that is the inverse.
func Positions(list []int, n int) []int {
	position := memory.Filled(n, -1)
	for p, i := range list {
		position[i] = p
	}
	return position
}

// Range returns 0, 1, …, n-1.
func Range(n int) []int {
	list := memory.Large[int](n)
	for i := range list {
		list[i] = i
	}
	return list
}

// Mul returns the product ab.
func Mul[E any](k field.Field[E], a, b Matrix[E]) Matrix[E] {
	out := New[E](a.Rows, b.Cols(), b.Size())
	sum := NewColumn(k, a.Rows)
	for j := range b.Cols() {
		for _, e := range b.Col(j) {
			sum.add(e.Value, a.Col(int(e.Row)))
		}
		out.terms = sum.drain(out.terms)
		out.endSorted()
	}
	return out
}

// Combine returns xa + yb, for matrices of one shape.
func Combine[E any](k field.Field[E], x E, a Matrix[E], y E, b Matrix[E]) Matrix[E] {
	out := New[E](a.Rows, a.Cols(), max(a.Size(), b.Size()))
	sum := NewColumn(k, a.Rows)
	for j := range a.Cols() {
		if !k.IsZero(x) {
			sum.add(x, a.Col(j))
		}
		if !k.IsZero(y) {
			sum.add(y, b.Col(j))
		}
		out.terms = sum.drain(out.terms)
		out.endSorted()
	}
	return out
}

// Differ returns the first position, by columns, at which two matrices of one
// shape differ.
func Differ[E any](k field.Field[E], a, b Matrix[E]) (i, j int, differ bool) {
	for j := range a.Cols() {
		x, y := a.Col(j), b.Col(j)
		for len(x) > 0 && len(y) > 0 && x[0].Row == y[0].Row && k.Equal(x[0].Value, y[0].Value) {
			x, y = x[1:], y[1:]
		}
		switch {
		case len(x) > 0 && (len(y) == 0 || x[0].Row <= y[0].Row):
			return int(x[0].Row), j, true
		case len(y) > 0:
			return int(y[0].Row), j, true
		}
	}
	return 0, 0, false
}

// split returns the first rows of m, and the others.
func (m Matrix[E]) split(rows int) (top, bottom Matrix[E]) {
	above := 0
	for _, e := range m.terms {
		if int(e.Row) < rows {
			above++
		}
	}
	top, bottom = New[E](rows, m.Cols(), above), New[E](m.Rows-rows, m.Cols(), m.Size()-above)
	for j := range m.Cols() {
		for _, e := range m.Col(j) {
			if int(e.Row) < rows {
				top.terms = append(top.terms, e)
			} else {
				bottom.Push(int(e.Row)-rows, e.Value)
			}
		}
		top.endSorted()
		bottom.endSorted()
	}
	return top, bottom
}

// Beside returns the columns of a, then those of b. They have the same number
// of rows.
func Beside[E any](a, b Matrix[E]) Matrix[E] {
	out := Matrix[E]{Rows: a.Rows, ends: slices.Concat(a.ends, b.ends), terms: slices.Concat(a.terms, b.terms)}
	for j := a.Cols(); j < out.Cols(); j++ {
		out.ends[j] += a.Size()
	}
	return out
}
