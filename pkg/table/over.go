package table

import (
	"errors"
	"strconv"
	"strings"

	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/ph/chain"
	"github.com/barmap/barmap/pkg/ph/field"
)

// A Reader rebuilds results over one field from a table. The methods of [Table]
// do that for Z/p; use [Over] for the rationals.
type Reader[E any] struct {
	table Table
	field field.Field[E]
	given bool // otherwise the table says which Z/p it is
}

// Over returns a reader of t over k:
//
//	f := ph.Must(table.Over(field.Q, t).Morphism())
//
// A table that names another field is refused; one that names none is taken to
// be over k.
func Over[E any](k field.Field[E], t Table) Reader[E] { return Reader[E]{t, k, true} }

func (t Table) overPrime() Reader[field.Residue] {
	return Reader[field.Residue]{table: t, field: field.Z2}
}

// readOver is like read, for a result with coefficients.
func readOver[E, T any](r Reader[E], decode func(*source, field.Field[E]) T) (T, error) {
	return read(r.table, func(s *source) (result T) {
		if k := r.resolve(s); s.err == nil {
			result = decode(s, k)
		}
		return result
	})
}

// resolve returns the field of the table, if it is one that r may read.
func (r Reader[E]) resolve(s *source) field.Field[E] {
	if r.field == nil {
		s.check(errors.New("no field was given"))
		return nil
	}
	c := s.constant("field")
	if !c.has(0) {
		return r.field
	}
	name, p := c.word(0), 0
	if name != "Q" {
		var err error
		if p, err = strconv.Atoi(strings.TrimPrefix(name, "Z/")); err != nil || p <= 0 {
			c.fail(0, "%.40q is not a field; write Z/2, Z/3 or another prime, or Q", name)
		}
	}
	switch {
	case p == r.field.Characteristic():
		return r.field
	case r.given:
		s.fail("the table is over %s, not over %v", name, r.field)
	case p == 0:
		s.fail("the table is over Q; read it through table.Over(field.Q, t)")
	}
	k, err := field.Of[E](p)
	s.check(err)
	return k
}

// Homology rebuilds persistent homology over Z/p, from a table of its bars or of
// its [Cycles]. Any table that [Table.Barcodes] reads will do.
func (t Table) Homology() (ph.Homology[field.Residue], error) { return t.overPrime().Homology() }

// Morphism rebuilds a morphism over Z/p. A filtered table gives the submatrix of
// the bars that are left.
func (t Table) Morphism() (ph.Morphism[field.Residue], error) { return t.overPrime().Morphism() }

// InducedMap rebuilds a map over Z/p from the rows of its domain and codomain.
func (t Table) InducedMap() (ph.InducedMap[field.Residue], error) { return t.overPrime().InducedMap() }

// Interleaving rebuilds an interleaving over Z/p. Use [ph.Interleaving.Check] to test it.
func (t Table) Interleaving() (ph.Interleaving[field.Residue], error) {
	return t.overPrime().Interleaving()
}

// Match rebuilds a match over Z/p.
func (t Table) Match() (ph.Match[field.Residue], error) { return t.overPrime().Match() }

// Complex rebuilds a chain complex over Z/p: a filtered simplicial complex, a
// tower or one of generators. A table with just the columns vertices and birth
// is a simplicial complex.
func (t Table) Complex() (chain.Complex[field.Residue], error) { return t.overPrime().Complex() }

// Homology is like [Table.Homology].
func (r Reader[E]) Homology() (ph.Homology[E], error) { return readOver(r, readHomology[E]) }

// Morphism is like [Table.Morphism].
func (r Reader[E]) Morphism() (ph.Morphism[E], error) { return readOver(r, readMorphism[E]) }

// InducedMap is like [Table.InducedMap].
func (r Reader[E]) InducedMap() (ph.InducedMap[E], error) { return readOver(r, readInducedMap[E]) }

// Interleaving is like [Table.Interleaving].
func (r Reader[E]) Interleaving() (ph.Interleaving[E], error) {
	return readOver(r, readInterleaving[E])
}

// Match is like [Table.Match].
func (r Reader[E]) Match() (ph.Match[E], error) { return readOver(r, readMatch[E]) }

// Complex is like [Table.Complex].
func (r Reader[E]) Complex() (chain.Complex[E], error) { return readOver(r, readComplex[E]) }

// Comparison is [Table.Match].
//
// Deprecated: Use Match.
func (t Table) Comparison() (ph.Match[field.Residue], error) { return t.Match() }

// Comparison is [Reader.Match].
//
// Deprecated: Use Match.
func (r Reader[E]) Comparison() (ph.Match[E], error) { return r.Match() }
