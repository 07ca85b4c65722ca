package viz

import (
	"context"
	"flag"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"path/filepath"
	"sync"
	"testing"

	"github.com/barmap/barmap/pkg/dataset"
	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/ph/cubical"
	"github.com/barmap/barmap/pkg/ph/field"
	"github.com/barmap/barmap/pkg/ph/metric"
	"github.com/barmap/barmap/pkg/ph/rips"
	"github.com/barmap/barmap/pkg/ph/summary"
)

var galleryDir = flag.String("gallery", "", "write every kind of figure to this folder, to look at")

func bars(text string) ph.Barcode { return ph.Must(ph.ParseBarcode(text)) }

// smallMap has entries of every kind, and needs steps to reduce.
func smallMap() ph.Morphism[field.Rat] {
	return ph.Must(ph.FromRows(field.Q, bars("[1,6) [2,6) [3,7) [4,inf)"), bars("[0,7) [0,5) [1,4) [0,2)"),
		[][]int{{0, 0, 0, 1}, {2, 1, 1, 3}, {1, 0, -1, 0}, {1, 0, 0, 0}}))
}

func randomBars(n int, seed uint64) ph.Barcode {
	random := rand.New(rand.NewPCG(seed, 1))
	all := make(ph.Barcode, n)
	for i := range all {
		birth := 10 * random.Float64()
		all[i] = ph.Span(birth, birth+random.ExpFloat64())
	}
	return all
}

// largeMap is a morphism of n bars to n bars, with a few entries in each column.
func largeMap(n int) ph.Morphism[field.Residue] {
	domain := randomBars(n, 1)
	codomain := domain.Shift(-0.1)
	random := rand.New(rand.NewPCG(2, 2))
	var entries []ph.Entry[field.Residue]
	for j := range n {
		for i := range n {
			if ph.KindOf(domain[j], codomain[i]) == ph.Free && (i == j || random.IntN(25) == 0) {
				entries = append(entries, ph.Entry[field.Residue]{Row: i, Col: j, Value: 1})
			}
		}
	}
	return ph.Must(ph.NewMorphism(field.Z2, domain, codomain, entries))
}

// rings returns two noisy circles of the given radii, in dim dimensions.
func rings(left, right float64, dim int) *metric.Points {
	random := rand.New(rand.NewPCG(3, 3))
	var rows [][]float64
	for i := range 60 {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / 30)
		radius, centre := left, 0.0
		if i >= 30 {
			radius, centre = right, 6
		}
		row := make([]float64, dim)
		row[0], row[dim-1] = centre+radius*cos, radius*sin
		for d := range row {
			row[d] += 0.05 * random.NormFloat64()
		}
		rows = append(rows, row)
	}
	return ph.Must(metric.NewPoints(rows))
}

// frame returns a picture of a crater and two moving peaks.
func frame(time float64) cubical.Image {
	img := cubical.Image{Shape: []int{48, 64}}
	for i := range 48 * 64 {
		from := func(x, y float64) float64 { return math.Hypot(float64(i%64)-x, float64(i/64)-y) }
		bump := func(d, width float64) float64 { return math.Exp(-d * d / width) }
		img.Values = append(img.Values, (1+time/20)*bump(from(10+time, 10+time/2), 60)+
			(1.4-time/20)*bump(from(52, 8+time), 50)+0.8*bump(from(28, 34)-8, 8))
	}
	return img
}

var airports = sync.OnceValues(func() (ph.InducedMap[field.Residue], [2]*metric.Points) {
	some := ph.Must(dataset.Points("../../datasets/airports_lettered.csv", dataset.Options{Label: "name"}))
	all := ph.Must(dataset.Points("../../datasets/airports_all.csv", dataset.Options{Label: "name"}))
	return ph.Must(rips.Inclusion(context.Background(), some, all, rips.Options{MaxDim: 1, Tight: true})), [2]*metric.Points{some, all}
})

// gallery returns a figure of every kind, by name.
var gallery = sync.OnceValue(func() map[string]Figure {
	ctx, withCycles := context.Background(), rips.Options{MaxDim: 1, Cycles: true}
	a, b, high := rings(1, 1.4, 2), rings(1.4, 1, 2), rings(1, 2, 5)
	twins := ph.Must(rips.Match(ctx, a, b, ph.Must(rips.ByRows(a, b)), withCycles))
	moved, away := movedRing()
	censored := ph.Must(rips.Homology(ctx, a, rips.Options{MaxDim: 1, Threshold: new(2.0)}))
	ends := bars("[0,4) (1,3] [2,2] (-inf,2) [1,inf) [0,4) [0,4)")
	matching := ph.Matching{A: bars("[0,4) [1,6) [2,3) [3,inf)"), B: bars("[0.5,4.5) [1,5) [5,5.5) [2.5,inf)"),
		Pairs: []ph.Pair{{A: 0, B: 0}, {A: 1, B: 1}, {A: 3, B: 3}}, Epsilon: 1}
	stages := ph.Must(ph.ListedScale("egg", "larva", "pupa", "adult"))

	var frames []cubical.Image
	for time := range 10 {
		frames = append(frames, frame(float64(time)))
	}
	peaks := cubical.Options{MaxDim: 1, Superlevel: true, Cycles: true}
	relief := ph.Must(cubical.Homology(ctx, frames[0], peaks))
	signal := cubical.Signal(make([]float64, 200))
	for i := range signal.Values {
		signal.Values[i] = math.Sin(float64(i)/9) + math.Sin(float64(i)/23)
	}
	x, y := randomBars(40, 4), randomBars(60, 5)
	grid := ph.Must(summary.Grid{}.Fit(x, y))

	m, sets := airports()
	tour := func(f Figure) Figure { return f.Names("airports with a three-letter code", "all airports").Unit("km") }
	all := map[string]Figure{
		"barcode":            Barcode(ends),
		"barcode-homology":   Barcode(censored),
		"barcode-scale":      Barcode(ph.Barcode{ph.Span(0, 2), ph.Span(1, 3), ph.Span(2, math.Inf(1))}).Scale(stages),
		"barcode-superlevel": Barcode(relief),
		"diagram":            Diagram(ends),
		"diagram-homology":   Diagram(censored),
		"diagram-superlevel": Diagram(relief),
		"matrix":             Matrix(smallMap()),
		"matrix-whole":       Matrix(largeMap(1000)).Longest(1000),
		"reduction-columns":  ColumnReduction(smallMap()),
		"reduction-rows":     RowReduction(smallMap()),
		"parts":              Parts(smallMap()),
		"matching":           Matching(matching),
		"matching-diagram":   MatchingDiagram(matching),
		"matched-points":     MatchedFeatures(twins, a, b),
		"matched-images":     MatchedFeatures(ph.Must(cubical.Match(ctx, frames[0], frames[2], peaks)), frames[0], frames[2]).Degree(0),
		"side-by-side":       SideBySide(moved, a, away),
		"partners":           RegistrationBars(moved),
		"trails":             Tracking(forked()),
		"zigzag":             Zigzag(comingAndGoing()),
		"points":             Points(a, b),
		"features-projected": Features(ph.Must(rips.Homology(ctx, high, withCycles)), high),
		"features-image":     Features(relief, frames[0]),
		"features-signal":    Features(ph.Must(cubical.Homology(ctx, signal, cubical.Options{})), signal),
		"image":              Image(frames[0]),
		"tracks":             Tracks(ph.Must(cubical.Track(ctx, frames, peaks)), frames...),
		"landscape":          Landscape(ph.Must(grid.Landscape(x))),
		"betti":              BettiCurves(ph.Must(grid.Betti(x)), ph.Must(grid.Betti(y))),
		"persistence-images": PersistenceImages(ph.Must(grid.Image(x)), ph.Must(grid.Image(y))).Names("x", "y"),
		"distances":          Distances([][]float64{{0, 1, 2.5}, {1, 0, math.Inf(1)}, {2.5, math.Inf(1), 0}}).Names("first", "second", "third"),
		"airports-diagram":   tour(Diagram(m.Domain, m.Codomain).Degree(1)),
		"airports-matrix":    tour(Matrix(m)),
		"airports-parts":     tour(Parts(m)),
		"airports-fates":     tour(Fates(m, sets[0], sets[1])),
		"airports-features":  tour(Features(m.Domain, sets[0])),
	}
	maps.Copy(all, styledGallery())
	return all
})

// go test ./pkg/viz -run Gallery -gallery DIR
func TestGalleryIsWrittenInEveryFormat(t *testing.T) {
	if *galleryDir == "" {
		t.Skip("no -gallery folder")
	}
	for name, figure := range gallery() {
		for _, format := range []string{"html", "svg", "png", "pdf"} {
			if err := Save(filepath.Join(*galleryDir, fmt.Sprintf("%s.%s", name, format)), figure); err != nil {
				t.Error(err)
			}
		}
	}
}
