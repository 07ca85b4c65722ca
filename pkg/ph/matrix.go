package ph

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/barmap/barmap/internal/resource/memory"
	"github.com/barmap/barmap/internal/words"
	"github.com/barmap/barmap/pkg/ph/field"
	"github.com/barmap/barmap/pkg/ph/internal/sparse"
)

// An Entry is a value at a position of a matrix.
type Entry[E any] struct {
	Row, Col int
	Value    E
}

// A Matrix is an immutable sparse matrix over a field, with no bars attached:
// a linear map at one time, or a change of basis that is no morphism.
type Matrix[E any] struct {
	k field.Field[E]
	m sparse.Matrix[E]
}

// maxSide is the most rows or columns of a matrix. Reduction stacks two
// matrices, and numbers their rows in 31 bits.
const maxSide = 1<<30 - 1

// NewMatrix returns the matrix with the given entries, in any order, and zeros
// elsewhere. No position may be given twice.
func NewMatrix[E any](k field.Field[E], rows, cols int, entries []Entry[E]) (Matrix[E], error) {
	if err := checkField(k); err != nil {
		return Matrix[E]{}, err
	}
	if min(rows, cols) < 0 || max(rows, cols) > maxSide {
		return Matrix[E]{}, fmt.Errorf("a matrix cannot be %d×%d; each side must be from 0 to %d", rows, cols, maxSide)
	}
	for _, e := range entries {
		if e.Row < 0 || e.Row >= rows || e.Col < 0 || e.Col >= cols {
			return Matrix[E]{}, fmt.Errorf("entry (%d,%d) lies outside the %d×%d matrix", e.Row, e.Col, rows, cols)
		}
	}
	zero := k.Zero()
	m := sparse.Gather(rows, cols, len(entries), func(n int) (int, int, E) {
		// Adding zero brings a residue into its usual range.
		return entries[n].Row, entries[n].Col, k.Add(entries[n].Value, zero)
	})
	for j := range cols {
		col := m.Col(j)
		for n := 1; n < len(col); n++ {
			if col[n].Row == col[n-1].Row {
				return Matrix[E]{}, fmt.Errorf("entry (%d,%d) is given twice; add the values up, or leave one out", col[n].Row, j)
			}
		}
	}
	if slices.ContainsFunc(entries, func(e Entry[E]) bool { return k.IsZero(k.Add(e.Value, zero)) }) {
		m = m.Filter(func(_, _ int, v E) bool { return !k.IsZero(v) })
	}
	return Matrix[E]{k, m}, nil
}

// MatrixFromRows returns the matrix that is written out, row by row, in
// integers. No rows give the 0×0 matrix.
func MatrixFromRows[E any](k field.Field[E], rows [][]int) (Matrix[E], error) {
	if len(rows) == 0 {
		return NewMatrix(k, 0, 0, nil)
	}
	return matrixFromRows(k, rows, len(rows[0]))
}

func matrixFromRows[E any](k field.Field[E], rows [][]int, cols int) (Matrix[E], error) {
	var entries []Entry[E]
	for i, row := range rows {
		if len(row) != cols {
			return Matrix[E]{}, fmt.Errorf("row %d has %s, but the matrix has %s", i, words.Count(len(row), "number"), words.Count(cols, "column"))
		}
		for j, v := range row {
			if v != 0 && k != nil {
				entries = append(entries, Entry[E]{i, j, k.FromInt(v)})
			}
		}
	}
	return NewMatrix(k, len(rows), cols, entries)
}

// Field returns the field of the entries. That of the zero Matrix is Z/2 or Q.
func (a Matrix[E]) Field() field.Field[E] {
	if a.k != nil {
		return a.k
	}
	if k, ok := any(field.Q).(field.Field[E]); ok {
		return k
	}
	k, _ := any(field.Z2).(field.Field[E])
	return k
}

// Dims returns the numbers of rows and columns.
func (a Matrix[E]) Dims() (rows, cols int) { return a.m.Rows, a.m.Cols() }

// At returns the entry in row i and column j, or zero outside the matrix.
func (a Matrix[E]) At(i, j int) E {
	v, ok := a.m.At(i, j)
	if !ok && a.k != nil {
		return a.k.Zero()
	}
	return v
}

// Entries returns the nonzero entries, by column and then by row.
func (a Matrix[E]) Entries() []Entry[E] {
	if a.m.Size() == 0 {
		return nil
	}
	entries := memory.Room[Entry[E]](a.m.Size())
	for j := range a.m.Cols() {
		for _, e := range a.m.Col(j) {
			entries = append(entries, Entry[E]{int(e.Row), j, e.Value})
		}
	}
	return entries
}

// Transpose returns the transpose.
func (a Matrix[E]) Transpose() Matrix[E] { return a.with(a.m.Transpose()) }

// Mul returns the product ab.
func (a Matrix[E]) Mul(b Matrix[E]) (Matrix[E], error) {
	if err := sameField(a.Field(), b.Field()); err != nil {
		return Matrix[E]{}, err
	}
	if a.m.Cols() != b.m.Rows {
		return Matrix[E]{}, fmt.Errorf("cannot multiply a %d×%d matrix by a %d×%d one", a.m.Rows, a.m.Cols(), b.m.Rows, b.m.Cols())
	}
	return a.with(sparse.Mul(a.k, a.m, b.m)), nil
}

// Inverse returns the inverse of a square matrix, if it has one.
func (a Matrix[E]) Inverse() (Matrix[E], error) {
	rows, cols := a.Dims()
	if rows != cols {
		return Matrix[E]{}, fmt.Errorf("a %d×%d matrix has no inverse", rows, cols)
	}
	return a.divide(sparse.Identity(a.k, rows))
}

// divide returns a⁻¹y, for a square a.
func (a Matrix[E]) divide(y sparse.Matrix[E]) (Matrix[E], error) {
	x, ok, err := sparse.Solve(context.Background(), a.k, a.m, y, 0)
	if err == nil && !ok {
		err = fmt.Errorf("the matrix has no inverse: its columns are dependent over %v", a.k)
	}
	return a.with(x), err
}

// Equal reports whether a and b have the same field, shape and entries.
func (a Matrix[E]) Equal(b Matrix[E]) bool {
	if sameField(a.Field(), b.Field()) != nil || a.m.Rows != b.m.Rows || a.m.Cols() != b.m.Cols() {
		return false
	}
	_, _, differ := sparse.Differ(a.k, a.m, b.m)
	return !differ
}

// String writes a small matrix out, a row to a line, and sums a large one up.
func (a Matrix[E]) String() string {
	rows, cols := a.Dims()
	if !printable(rows, cols) {
		return fmt.Sprintf("%d×%d matrix over %v, %d nonzero", rows, cols, a.Field(), a.m.Size())
	}
	return grid(rows, cols, func(i, j int) string { return a.k.Format(a.At(i, j)) })
}

func (a Matrix[E]) with(m sparse.Matrix[E]) Matrix[E] { return Matrix[E]{a.Field(), m} }

func checkField[E any](k field.Field[E]) error {
	if k == nil {
		return errors.New("no field was given; use field.Z2, field.Mod(p) or field.Q")
	}
	return nil
}

func sameField[E any](k, l field.Field[E]) error {
	if k != nil && l != nil && k.Characteristic() != l.Characteristic() {
		return fmt.Errorf("the fields differ: %v and %v; build both over one field", k, l)
	}
	return nil
}

// printable reports whether a matrix has entries to show, and fits a screen.
func printable(rows, cols int) bool { return rows > 0 && cols > 0 && rows <= 24 && cols <= 12 }

// grid lays cells out in columns, aligned to the right.
func grid(rows, cols int, cell func(i, j int) string) string {
	lines := make([]string, rows)
	for j := range cols {
		width := 0
		for i := range rows {
			width = max(width, utf8.RuneCountInString(cell(i, j)))
		}
		if j > 0 {
			width += 2
		}
		for i := range rows {
			lines[i] += fmt.Sprintf("%*s", width, cell(i, j))
		}
	}
	return strings.Join(lines, "\n")
}
