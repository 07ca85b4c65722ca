package ph_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"

	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/ph/field"
)

// banded has n bars a side, in no order, each overlapping a few dozen others. A
// column has about three entries.
func banded[E any](k field.Field[E], n int) ph.Morphism[E] {
	random := rand.New(rand.NewPCG(1, 2))
	domain, codomain := make(ph.Barcode, n), make(ph.Barcode, n)
	rows, cols := random.Perm(n), random.Perm(n)
	for place := range n {
		x := float64(place)
		codomain[rows[place]] = ph.Span(x-random.Float64(), x+20+10*random.Float64())
		domain[cols[place]] = ph.Span(x+random.Float64(), x+25+20*random.Float64())
	}
	var entries []ph.Entry[E]
	for place, j := range cols {
		for _, i := range rows[max(0, place-11) : place+1] {
			if random.IntN(4) == 0 && ph.KindOf(domain[j], codomain[i]) == ph.Free {
				entries = append(entries, ph.Entry[E]{Row: i, Col: j, Value: k.FromInt(1 - 2*random.IntN(2))})
			}
		}
	}
	return ph.Must(ph.NewMorphism(k, domain, codomain, entries))
}

// overlapping has n bars a side that are all alive at once, so that no entry is
// trivial, and the given rows in each column.
func overlapping(n int, rowsOf func(j int) []int) ph.Morphism[field.Residue] {
	domain, codomain := make(ph.Barcode, n), make(ph.Barcode, n)
	var entries []ph.Entry[field.Residue]
	for j := range n {
		domain[j], codomain[j] = ph.Span(float64(j), math.Inf(1)), ph.Span(float64(-j), float64(3*n-j))
		for _, i := range rowsOf(j) {
			entries = append(entries, ph.Entry[field.Residue]{Row: i, Col: j, Value: 1})
		}
	}
	return ph.Must(ph.NewMorphism(field.Z2, domain, codomain, entries))
}

// star sends every bar to the eldest and one other, as merging components do.
// Plain reduction takes quadratic time on it.
func star(n int) ph.Morphism[field.Residue] {
	return overlapping(n, func(j int) []int { return []int{0, j}[:min(j+1, 2)] })
}

// arrow is diagonal but for a full last column. Reducing that by merging sorted
// lists takes quadratic time.
func arrow(n int) ph.Morphism[field.Residue] {
	return overlapping(n, func(j int) (rows []int) {
		for i := 0; j == n-1 && i < j; i++ {
			rows = append(rows, i)
		}
		return append(rows, j)
	})
}

// BenchmarkImageKernelCokernel computes all three with their maps. B/op counts
// every allocation, so it bounds the memory in use. The two growth figures are
// against 10,000 bars.
func BenchmarkImageKernelCokernel(b *testing.B) {
	benchmarkSizes(b, "banded-Z2", func(n int) ph.Morphism[field.Residue] { return banded(field.Z2, n) })
	benchmarkSizes(b, "banded-Z3", func(n int) ph.Morphism[field.Residue] { return banded(ph.Must(field.Mod(3)), n) })
	benchmarkSizes(b, "banded-Q", func(n int) ph.Morphism[field.Rat] { return banded(field.Q, n) })
	benchmarkSizes(b, "star-Z2", star)
	benchmarkSizes(b, "arrow-Z2", arrow)
}

func benchmarkSizes[E any](b *testing.B, name string, build func(n int) ph.Morphism[E]) {
	var firstTime, firstBytes float64
	for _, n := range []int{10_000, 100_000, 1_000_000} {
		b.Run(fmt.Sprintf("%s/%d", name, n), func(b *testing.B) {
			f := build(n)
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			b.ReportAllocs()
			for b.Loop() {
				f.Image()
				f.Kernel()
				f.Cokernel()
			}
			runtime.ReadMemStats(&after)
			time, bytes := b.Elapsed().Seconds()/float64(b.N), float64(after.TotalAlloc-before.TotalAlloc)/float64(b.N)
			if n == 10_000 {
				firstTime, firstBytes = time, bytes
			} else if firstTime > 0 {
				b.ReportMetric(time/firstTime, "time-growth")
				b.ReportMetric(bytes/firstBytes, "memory-growth")
			}
		})
	}
}

// Large morphisms reach what small ones do not: deep bit trees and shortcuts.
func TestRanksAddUpInLargeMorphisms(t *testing.T) {
	const n = 5000
	for _, f := range []ph.Morphism[field.Residue]{banded(field.Z2, n), banded(ph.Must(field.Mod(65521)), n), star(n), arrow(n)} {
		image, kernel, cokernel := f.Image(), f.Kernel(), f.Cokernel()
		if !compose(f, kernel.Inclusion).IsZero() || !compose(cokernel.Projection, f).IsZero() || !f.Coimage().Barcode.Isomorphic(image.Barcode) {
			t.Errorf("the maps do not fit %v", f)
		}
		if want := fmt.Sprint(len(f.Pivots()), " bars, the longest "); !strings.HasPrefix(image.String(), want) {
			t.Errorf("a large image prints as %.80s", image)
		}
		for x := 0.5; x < 3*n; x += 97 {
			if rank := image.Barcode.Rank(x); rank+kernel.Barcode.Rank(x) != f.Domain().Rank(x) || rank+cokernel.Barcode.Rank(x) != f.Codomain().Rank(x) {
				t.Fatalf("at %v the ranks do not add up in %v", x, f)
			}
		}
	}
}
