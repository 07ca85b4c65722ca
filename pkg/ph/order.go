package ph

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/barmap/barmap/internal/resource/memory"
	"github.com/barmap/barmap/pkg/ph/internal/sparse"
)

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

// order returns the indices of the bars, sorted by compare and then by index.
// The key is a number whose order compare refines. Its leading bits share a word
// with the index, so plain integers are sorted, and compare only settles their ties.
func (bc Barcode) order(key func(Bar) float64, compare func(a, b Bar) int) []int {
	if slices.IsSortedFunc(bc, compare) {
		return sparse.Range(len(bc))
	}
	indexBits := uint64(1)<<bits.Len(uint(len(bc))) - 1
	words, indices := memory.Large[uint64](len(bc)), memory.Large[int](len(bc))
	for i, b := range bc {
		words[i] = orderedBits(key(b))&^indexBits | uint64(i)
	}
	slices.Sort(words)
	for lo, hi := 0, 0; lo < len(words); lo = hi {
		for ; hi < len(words) && words[hi]^words[lo] <= indexBits; hi++ {
			indices[hi] = int(words[hi] & indexBits)
		}
		if hi-lo > 1 {
			slices.SortFunc(indices[lo:hi], func(i, j int) int { return cmp.Or(compare(bc[i], bc[j]), i-j) })
		}
	}
	return indices
}

// orderedBits returns an integer that grows with x, and is the same for 0 and -0.
func orderedBits(x float64) uint64 {
	const sign = 1 << 63
	if x < 0 {
		return ^math.Float64bits(x)
	}
	return math.Float64bits(x) | sign
}

// Pivots returns the nontrivial pivots that ordered reduction finds, by columns
// or by rows alike (Moy, Lemma 4.3). They come in the standard order of their
// columns.
func (f Morphism[E]) Pivots() []Entry[E] { return f.standardForm().reduce().pivots() }
