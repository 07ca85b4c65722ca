package rips

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/ph/field"
	"github.com/barmap/barmap/pkg/ph/metric"
)

// A plainComplex is the twin of the whole engine: every simplex is listed, and
// the boundary matrix is reduced from left to right with no shortcut.
type plainComplex struct {
	k         field.Prime
	space     metric.Space
	simplices []ph.Cell // in filtration order
	index     map[string]int
	reduced   []plainChain
	killer    map[int]int // the column whose last entry is in a row
}

type plainChain map[int]field.Residue

func diameterOf(s metric.Space, simplex ph.Cell) (d float64) {
	for i, u := range simplex {
		for _, v := range simplex[:i] {
			d = max(d, s.Distance(u, v))
		}
	}
	return d
}

func newPlainComplex(k field.Prime, s metric.Space, dim int, threshold float64) *plainComplex {
	c := &plainComplex{k: k, space: s, index: map[string]int{}, killer: map[int]int{}}
	var extend func(simplex ph.Cell, from int)
	extend = func(simplex ph.Cell, from int) {
		for v := from; v < s.Len() && len(simplex) <= dim; v++ {
			larger := append(slices.Clone(simplex), v)
			if d := diameterOf(s, larger); d <= threshold && !math.IsInf(d, 1) {
				c.simplices = append(c.simplices, larger)
				extend(larger, v+1)
			}
		}
	}
	extend(nil, 0)
	slices.SortStableFunc(c.simplices, func(a, b ph.Cell) int {
		return cmp.Or(cmp.Compare(diameterOf(s, a), diameterOf(s, b)), cmp.Compare(len(a), len(b)))
	})
	for i, simplex := range c.simplices {
		c.index[cellName(simplex)] = i
		column := c.boundary(plainChain{i: 1})
		if c.reduce(column); len(column) > 0 {
			c.killer[column.last()] = i
		}
		c.reduced = append(c.reduced, column)
	}
	return c
}

func cellName(cell ph.Cell) string {
	var name []rune
	for _, v := range cell {
		name = append(name, rune(v))
	}
	return string(name)
}

func (z plainChain) last() int { return slices.Max(slices.Collect(maps.Keys(z))) }

func (z plainChain) add(k field.Prime, i int, x field.Residue) {
	if z[i] = k.Add(z[i], x); z[i] == 0 {
		delete(z, i)
	}
}

func (c *plainComplex) boundary(z plainChain) plainChain {
	b := plainChain{}
	for i, x := range z {
		for at := range c.simplices[i] {
			if facet := slices.Delete(slices.Clone(c.simplices[i]), at, at+1); len(facet) > 0 {
				b.add(c.k, c.index[cellName(facet)], x)
			}
			x = c.k.Neg(x)
		}
	}
	return b
}

// reduce takes boundaries off z while it can, and returns the value from which
// z is a boundary: +Inf if it never is.
func (c *plainComplex) reduce(z plainChain) (dies float64) {
	for len(z) > 0 {
		last := z.last()
		killer, ok := c.killer[last]
		if !ok {
			return math.Inf(1)
		}
		dies = max(dies, c.value(killer))
		x := c.k.Neg(c.k.Mul(z[last], c.k.Inv(c.reduced[killer][last])))
		for i, y := range c.reduced[killer] {
			z.add(c.k, i, c.k.Mul(x, y))
		}
	}
	return dies
}

func (c *plainComplex) value(i int) float64 { return diameterOf(c.space, c.simplices[i]) }

func (c *plainComplex) barcode(d int) (bars ph.Barcode) {
	for i, simplex := range c.simplices {
		death := math.Inf(1)
		if killer, ok := c.killer[i]; ok {
			death = c.value(killer)
		}
		if len(simplex) == d+1 && len(c.reduced[i]) == 0 && death > c.value(i) {
			bars = append(bars, ph.Span(c.value(i), death))
		}
	}
	return bars.Sorted()
}

func (c *plainComplex) chain(terms chain) (plainChain, error) {
	z := plainChain{}
	for _, t := range terms {
		i, ok := c.index[cellName(t.Cell)]
		if !ok || t.Coeff == 0 || z[i] != 0 {
			return nil, fmt.Errorf("term %v is zero, repeated or no simplex of the complex", t)
		}
		z[i] = t.Coeff
	}
	return z, nil
}

func (c *plainComplex) evaluate(cochain, z plainChain) (sum field.Residue) {
	for i, x := range z {
		sum = c.k.Add(sum, c.k.Mul(x, cochain[i]))
	}
	return sum
}

// checkFeature holds the cells and representatives of a feature against their definitions.
func (c *plainComplex) checkFeature(f feature) error {
	birth, death := f.Bar.Birth.Value(), f.Bar.Death.Value()
	if diameterOf(c.space, f.BirthCell) != birth {
		return fmt.Errorf("birth cell %v does not enter at the birth", f.BirthCell)
	}
	if (f.DeathCell == nil) != math.IsInf(death, 1) ||
		f.DeathCell != nil && (diameterOf(c.space, f.DeathCell) != death || len(f.DeathCell) != len(f.BirthCell)+1) {
		return fmt.Errorf("death cell %v does not enter at the death", f.DeathCell)
	}
	z, err := c.chain(f.Cycle)
	if err != nil {
		return err
	}
	alpha, err := c.chain(f.Cocycle)
	if err != nil {
		return err
	}
	switch {
	case len(z) == 0 || c.value(z.last()) != birth:
		return fmt.Errorf("cycle %v does not appear at the birth", f.Cycle)
	case len(c.boundary(z)) > 0:
		return fmt.Errorf("cycle %v has a boundary", f.Cycle)
	case c.evaluate(alpha, z) == 0:
		return fmt.Errorf("cocycle %v is zero on cycle %v", f.Cocycle, f.Cycle)
	case c.reduce(z) != death:
		return fmt.Errorf("cycle %v does not become a boundary at the death", f.Cycle)
	}
	for i, simplex := range c.simplices {
		if len(simplex) == len(f.BirthCell)+1 && c.value(i) < death && c.evaluate(alpha, c.boundary(plainChain{i: 1})) != 0 {
			return fmt.Errorf("cocycle %v is not zero on the boundary of %v", f.Cocycle, simplex)
		}
	}
	return nil
}
