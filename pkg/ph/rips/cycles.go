package rips

import (
	"slices"
	"sync"

	"github.com/barmap/barmap/pkg/ph/field"
	"github.com/barmap/barmap/pkg/ph/internal/pairing"
)

// A cycleFinder gives the cycles of one degree. Cohomology has found the death
// simplices, so only their boundaries are reduced (Čufar and Virk's involuted
// homology), and of those only the ones that a wanted cycle needs.
type cycleFinder[T tail] struct {
	*flagComplex[T]
	d       int
	columns []*column[T] // by birth
	reduced []boundary[T]
	// fill says to keep the chain that each cycle is the boundary of. The
	// classes that never die in the degree above are made from those.
	fill bool
}

// A boundary is the reduced boundary of a death simplex.
type boundary[T tail] struct {
	once    sync.Once
	cycle   []term[T] // ascending
	atBirth field.Residue
	filling []term[T]
	inner   []int32 // the columns whose boundaries were added
	err     error
}

func (c *flagComplex[T]) newCycleFinder(d int, columns []*column[T]) *cycleFinder[T] {
	return &cycleFinder[T]{flagComplex: c, d: d, columns: columns, reduced: make([]boundary[T], len(columns))}
}

// boundaryOf returns the reduced boundary for a column that dies. It waits only
// for columns that die earlier, so goroutines cannot wait for each other in a ring.
func (f *cycleFinder[T]) boundaryOf(i int) *boundary[T] {
	b := &f.reduced[i]
	b.once.Do(func() {
		w := &workingChain[T]{cycleFinder: f}
		if b.atBirth, b.err = w.reduce(f.columns[i].death.key, i); b.err != nil {
			return
		}
		for _, t := range w.facets {
			w.settled = append(w.settled, term[T]{t.key.complement(), t.coeff})
		}
		b.cycle, b.filling, b.inner = slices.Clone(collect(f.K, w.settled)), collect(f.K, w.filling), w.inner
		b.err = f.take((cap(b.cycle) + cap(b.filling)) * f.termBytes())
	})
	return b
}

// nesting returns, for each of the columns that are bars, the place among those of the bar that it
// is nested in, or -1. A boundary that meets the birth of another hole takes that hole in whole,
// and the hole is nested in the first to do so. The cycles of the bars must have been found.
func (f *cycleFinder[T]) nesting(bars []int) []int {
	outer := slices.Repeat([]int{-1}, len(f.columns))
	for i, col := range f.columns {
		for _, in := range f.reduced[i].inner {
			if outer[in] < 0 || col.death.key.less(f.columns[outer[in]].death.key) {
				outer[in] = i
			}
		}
	}
	return pairing.Nesting(outer, bars)
}

// closeUp returns a cycle of the dimension above that ends with a given
// simplex, by filling that simplex's boundary with earlier ones.
func (f *cycleFinder[T]) closeUp(simplex key[T]) ([]term[T], error) {
	w := &workingChain[T]{cycleFinder: f}
	_, err := w.reduce(simplex, -1)
	return collect(f.K, w.filling), err
}

// A workingChain is a boundary under reduction.
type workingChain[T tail] struct {
	*cycleFinder[T]
	facets  heap[T]   // under complemented keys, so that the last comes first
	settled []term[T] // upper simplices, which are never pivots
	filling []term[T]
	inner   []int32
	simplex []uint32
	facet   []uint32
}

// reduce cancels the last facet of a simplex's boundary again and again, until
// that is the birth of the column stop, or nothing is left. It returns the
// coefficient that it stopped at.
func (w *workingChain[T]) reduce(start key[T], stop int) (field.Residue, error) {
	w.simplex, w.facet = make([]uint32, w.d+2), make([]uint32, w.d+1)
	w.unpack(start, w.simplex)
	w.addBoundary(w.rankOf(start), 1, -1)
	for steps, charged := 1, 0; ; steps++ {
		if steps%4096 == 0 {
			bytes := 3 * w.termBytes() * (cap(w.facets) + cap(w.settled) + cap(w.filling))
			if err := w.take(bytes - charged); err != nil {
				return 0, err
			}
			if charged = bytes; w.Ctx.Err() != nil {
				return 0, w.Ctx.Err()
			}
		}
		top, ok := w.facets.pivot(w.K)
		if top.key = top.key.complement(); !ok {
			return 0, w.take(-charged)
		}
		rank := w.rankOf(top.key)
		w.unpack(top.key, w.facet)
		if _, r, apex := w.keyOf(w.facet, rank); r == lower {
			at, _ := slices.BinarySearch(w.facet, apex)
			w.simplex = slices.Insert(append(w.simplex[:0], w.facet...), at, apex)
			w.addBoundary(rank, w.Signed(at+1, top.coeff), at)
			continue
		}
		i, _ := slices.BinarySearchFunc(w.columns, top.key, func(c *column[T], k key[T]) int { return c.birth.compare(k) })
		if i == stop {
			w.settled = append(w.settled, top)
			return top.coeff, w.take(-charged)
		}
		w.inner = append(w.inner, int32(i))
		if err := w.cancel(top, w.boundaryOf(i)); err != nil {
			return 0, err
		}
	}
}

// addBoundary adds x times the boundary of w.simplex, whose longest edge is
// known, but for the facet without its vertex number skip.
func (w *workingChain[T]) addBoundary(rank uint32, x field.Residue, skip int) {
	if w.fill {
		k, _, _ := w.keyOf(w.simplex, rank)
		w.filling = append(w.filling, term[T]{k, x})
	}
	e := &w.edges[rank]
	for i, v := range w.simplex {
		if i == skip {
			continue
		}
		copy(w.facet[copy(w.facet, w.simplex[:i]):], w.simplex[i+1:])
		longest := rank
		if v == e.A || v == e.B {
			longest = w.longest(w.facet)
		}
		k, r, _ := w.keyOf(w.facet, longest)
		w.add(term[T]{k, w.Signed(i, x)}, r == upper)
	}
}

func (w *workingChain[T]) add(t term[T], isUpper bool) {
	if isUpper {
		w.settled = append(w.settled, t)
	} else {
		w.facets.push(term[T]{t.key.complement(), t.coeff})
	}
}

// cancel adds the multiple of an earlier boundary that cancels the removed term top.
func (w *workingChain[T]) cancel(top term[T], b *boundary[T]) error {
	if b.err != nil {
		return b.err
	}
	x := w.K.Mul(w.K.Neg(top.coeff), w.K.Inv(b.atBirth))
	for _, t := range b.cycle {
		if t.key != top.key {
			w.unpack(t.key, w.facet)
			_, r, _ := w.keyOf(w.facet, w.rankOf(t.key))
			w.add(term[T]{t.key, w.K.Mul(x, t.coeff)}, r == upper)
		}
	}
	for _, t := range b.filling {
		w.filling = append(w.filling, term[T]{t.key, w.K.Mul(x, t.coeff)})
	}
	return nil
}
