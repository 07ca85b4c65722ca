package ph

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/barmap/barmap/internal/words"
	"github.com/barmap/barmap/pkg/ph/internal/sparse"
)

// A Reduction is the record of an ordered column or row reduction (Moy,
// Definition 4.2). Its matrices keep the numbering of the one that was reduced;
// Rows and Cols give the order that the reduction followed.
type Reduction[E any] struct {
	// ByRows is true for a row reduction.
	ByRows     bool
	Rows, Cols []int
	// Start is X. By columns, Reduced is XT and Change is T; by rows, they
	// are SX and S. In the order followed, T is upper and S lower triangular,
	// with ones on the diagonal. Neither need be a morphism (Moy, Example 9.1).
	Start, Reduced, Change Matrix[E]
	// Pivots are all the pivots, trivial ones too, in the order found.
	Pivots []Entry[E]
	// Steps are the operations, in the order made.
	Steps []Step[E]
	// Hom holds the bars of the columns and rows, if a morphism was reduced.
	Hom Hom
}

// A Step adds Factor times column From to column To, or the same with rows.
type Step[E any] struct {
	From, To int
	Factor   E
}

// ReduceColumns performs ordered column reduction in standard order, exactly as
// the paper does: each pivot clears the rest of its row. For the pivots alone,
// [Morphism.Pivots] does far less work.
func (f Morphism[E]) ReduceColumns() Reduction[E] {
	r := f.x.reduceColumns(f.StandardOrder())
	r.Hom = f.Hom()
	return r
}

// ReduceRows performs ordered row reduction in standard order.
func (f Morphism[E]) ReduceRows() Reduction[E] {
	r := f.x.reduceRows(f.StandardOrder())
	r.Hom = f.Hom()
	return r
}

// ReduceColumns performs ordered column reduction, in the order of the indices.
func (a Matrix[E]) ReduceColumns() Reduction[E] {
	return a.reduceColumns(sparse.Range(a.m.Rows), sparse.Range(a.m.Cols()))
}

// ReduceRows performs ordered row reduction, in the order of the indices.
func (a Matrix[E]) ReduceRows() Reduction[E] {
	return a.reduceRows(sparse.Range(a.m.Rows), sparse.Range(a.m.Cols()))
}

func (a Matrix[E]) reduceColumns(rows, cols []int) Reduction[E] {
	r := Reduction[E]{Rows: rows, Cols: cols, Start: a}
	xt, t := reduceWithT(a.with(a.m.Select(rows, cols)), sparse.Options[E]{
		Exhaustive: true,
		Added:      func(c E, src, dst int) { r.Steps = append(r.Steps, Step[E]{cols[src], cols[dst], c}) },
	})
	// The sparse reduction finishes a column before it starts the next, while
	// the paper uses a pivot up before the next. The operations are the same.
	position := inverse(cols)
	slices.SortStableFunc(r.Steps, func(x, y Step[E]) int { return cmp.Compare(position[x.From], position[y.From]) })
	r.Pivots = echelon[E]{standardForm: standardForm[E]{rows: rows, cols: cols}, xt: xt}.pivots()
	r.Reduced, r.Change = a.with(xt.Select(inverse(rows), position)), a.with(t.Select(position, position))
	return r
}

func (a Matrix[E]) reduceRows(rows, cols []int) Reduction[E] {
	r := a.Transpose().reduceColumns(cols, rows)
	for n, p := range r.Pivots {
		r.Pivots[n] = Entry[E]{p.Col, p.Row, p.Value}
	}
	return Reduction[E]{true, rows, cols, a, r.Reduced.Transpose(), r.Change.Transpose(), r.Pivots, r.Steps, Hom{}}
}

// After returns the matrix as it stands after the first n steps.
func (r Reduction[E]) After(n int) Matrix[E] {
	k, start, reduced := r.Start.k, r.Start.m, r.Reduced.m
	if r.ByRows {
		start, reduced = start.Transpose(), reduced.Transpose()
	}
	// A column is already reduced when it is added to others.
	size := reduced.Cols()
	steps := slices.DeleteFunc(slices.Clone(r.Steps[:max(0, min(n, len(r.Steps)))]), func(s Step[E]) bool {
		return min(s.From, s.To) < 0 || max(s.From, s.To) >= size
	})
	if len(steps) == 0 {
		return r.Start
	}
	factors := sparse.Gather(size, size, len(steps), func(n int) (int, int, E) { return steps[n].From, steps[n].To, steps[n].Factor })
	now := sparse.Combine(k, k.One(), start, k.One(), sparse.Mul(k, reduced, factors))
	if r.ByRows {
		now = now.Transpose()
	}
	return r.Start.with(now)
}

// String lists the steps, if they are few, and then the reduced matrix. For a
// morphism it names the bars, and unlike [Morphism.String] prints trivial entries.
func (r Reduction[E]) String() string {
	line, bars := "column", r.Hom.Domain
	if r.ByRows {
		line, bars = "row", r.Hom.Codomain
	}
	name := func(i int) string {
		if i >= 0 && i < len(bars) {
			return fmt.Sprint(line, " ", i, " ", bars[i])
		}
		return fmt.Sprint(line, " ", i)
	}
	lines := []string{fmt.Sprintf("%s reduction: %s, %s", line, words.Count(len(r.Steps), "step"), words.Count(len(r.Pivots), "pivot"))}
	if printable(len(r.Steps), 1) {
		for _, s := range r.Steps {
			lines = append(lines, fmt.Sprintf("add %s × %s to %s", r.Start.Field().Format(s.Factor), name(s.From), name(s.To)))
		}
	}
	matrix := r.Reduced.String()
	if rows, cols := len(r.Hom.Codomain), len(r.Hom.Domain); len(bars) > 0 && rows == r.Reduced.m.Rows && cols == r.Reduced.m.Cols() && printable(rows, cols) {
		matrix = r.Hom.headed(func(i, j int) string { return r.Reduced.k.Format(r.Reduced.At(i, j)) })
	}
	return strings.Join(append(lines, matrix), "\n")
}
