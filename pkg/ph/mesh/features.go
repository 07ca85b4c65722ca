package mesh

import (
	"cmp"
	"math"
	"slices"

	"github.com/barmap/barmap/internal/resource/memory"
	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/ph/field"
	"github.com/barmap/barmap/pkg/ph/internal/pairing"
)

var never = math.Inf(1)

// What a feature and a term of its cycle cost, without their vertices.
const (
	bytesPerFeature = 160
	bytesPerTerm    = 32
)

// describe returns the bars of a with their simplices and, if asked, their cycles.
func (j *job) describe(a *analysis, cycles bool) (homology, error) {
	h := homology{Field: j.K, Labels: a.names.Labels, Rows: a.names.Rows, Negated: j.Superlevel, Features: make([][]feature, j.MaxDim+1)}
	for d := range h.Features {
		if err := j.take(len(a.bars(d)) * (bytesPerFeature + 16*d)); err != nil {
			return homology{}, err
		}
		h.Features[d] = memory.Room[feature](len(a.bars(d)))
		for _, i := range a.bars(d) {
			f := feature{Bar: ph.Span(a.span(d, i))}
			f.BirthCell, _ = a.cell(d, i, nil)
			if killer := a.dims[d].killer[i]; killer != none {
				f.DeathCell, _ = a.cell(d+1, killer, nil)
			} else if a.threshold != never {
				f.Bar.Death = ph.Censored()
			}
			if cycles {
				cycle := a.cycle(d, i)
				if err := cmp.Or(j.take(len(cycle)*(bytesPerTerm+8*(d+1))), j.Ctx.Err()); err != nil {
					return homology{}, err
				}
				f.Cycle = a.export(d, cycle)
			}
			h.Features[d] = append(h.Features[d], f)
		}
	}
	return h, nil
}

// cell appends the vertices of a simplex, ascending, to an empty list. It also
// returns the number of swaps between the two orientations.
func (a *analysis) cell(d int, i int32, cell ph.Cell) (_ ph.Cell, swaps int) {
	cell = slices.Grow(cell, d+1)
	for _, r := range a.dims[d].at(i) {
		cell = append(cell, int(a.vertex[r]))
	}
	swaps = sortDescending(cell)
	slices.Reverse(cell)
	return cell, swaps + d*(d+1)/2
}

// export returns a chain in terms of the function's vertices.
func (a *analysis) export(d int, terms []term) ph.Chain[field.Residue] {
	chain, vertices := make(ph.Chain[field.Residue], len(terms)), make([]int, len(terms)*(d+1))
	for n, t := range terms {
		cell, swaps := a.cell(d, t.simplex, vertices[n*(d+1):][:0:d+1])
		chain[n] = ph.Term[field.Residue]{Cell: cell, Coeff: a.Signed(swaps, t.coeff)}
	}
	return chain
}

// carry returns a chain of another analysis in terms of a. Simplices that a
// lacks are left out.
func (a *analysis) carry(from *analysis, d int, terms []term) (carried []term) {
	if d >= len(a.dims) {
		return nil
	}
	ranks := make([]int32, d+1)
	for _, t := range terms {
		for n, r := range from.dims[d].at(t.simplex) {
			ranks[n] = a.rank[from.vertex[r]]
		}
		if swaps := sortDescending(ranks); ranks[d] != none {
			if i := a.dims[d].find(ranks); i != none {
				carried = append(carried, term{i, a.Signed(swaps, t.coeff)})
			}
		}
	}
	return carried
}

// barOf returns, for each simplex of dimension d, the bar that it begins, or none.
func (a *analysis) barOf(d int) []int32 {
	barOf := nones(a.dims[d].Len())
	for bar, i := range a.bars(d) {
		barOf[i] = int32(bar)
	}
	return barOf
}

// firstComponents returns, for each rank, the bar of the first component that
// the vertex is in for a positive time.
func (a *analysis) firstComponents() []int32 {
	barOf := a.barOf(0)
	for r, bar := range barOf {
		if bar == none {
			barOf[r] = barOf[a.elder[r]]
		}
	}
	return barOf
}

// nesting returns [ph.Homology.Within] in degree d.
func (a *analysis) nesting(d int) []int {
	if len(a.bars(d)) == 0 {
		return nil
	}
	dim := a.dims[d]
	outer, bars := slices.Repeat([]int{none}, dim.Len()), make([]int, len(dim.bars))
	for r := 0; d == 0 && r < len(outer); r++ {
		outer[r] = int(a.elder[r])
	}
	for _, r := range dim.reduced {
		outer[r.terms[0].simplex] = int(r.outer)
	}
	for bar, i := range dim.bars {
		bars[bar] = int(i)
	}
	return pairing.Nesting(outer, bars)
}
