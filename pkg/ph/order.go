package ph

// Canonical returns the same map, with ties in the standard order broken
// canonically: columns of one birth go by death, and rows of one death by birth
// from the latest. The pairs of intervals that its pivots match then do not
// depend on the choice of bases. Morphisms derived from it are canonical too.
func (f Morphism[E]) Canonical() Morphism[E] {
	f.canonical = true
	return f
}

// IsCanonical reports whether f breaks ties as [Morphism.Canonical] describes.
func (f Morphism[E]) IsCanonical() bool { return f.canonical }

// StandardOrder returns the indices of the rows by death from the latest, and
// those of the columns by birth (Moy, Definition 4.1).
func (f Morphism[E]) StandardOrder() (rows, cols []int) {
	return f.codomain.byDeath(f.canonical), f.domain.byBirth(f.canonical)
}

func (bc Barcode) byDeath(canonical bool) []int {
	return bc.order(func(b Bar) float64 { return -b.Death.value }, func(a, b Bar) int {
		if order := b.Death.Compare(a.Death); order != 0 || !canonical {
			return order
		}
		return b.Birth.Compare(a.Birth)
	})
}

func (bc Barcode) byBirth(canonical bool) []int {
	compare := func(a, b Bar) int { return a.Birth.Compare(b.Birth) }
	if canonical {
		compare = Bar.Compare
	}
	return bc.order(func(b Bar) float64 { return b.Birth.value }, compare)
}

// Pivots returns the nontrivial pivots that ordered reduction finds, by columns
// or by rows alike (Moy, Lemma 4.3). They come in the standard order of their
// columns.
func (f Morphism[E]) Pivots() []Entry[E] { return f.standardForm().reduce().pivots() }
