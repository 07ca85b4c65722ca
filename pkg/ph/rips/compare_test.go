package rips_test

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/barmap/barmap/pkg/dataset"
	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/ph/field"
	"github.com/barmap/barmap/pkg/ph/metric"
	"github.com/barmap/barmap/pkg/ph/rips"
)

type registration = ph.Registration[field.Residue]

func compared(t *testing.T, a, b [][]float64, dim int) registration {
	return ph.Must(rips.Compare(t.Context(), ph.Must(metric.NewPoints(a)), ph.Must(metric.NewPoints(b)), rips.Options{MaxDim: dim}))
}

// longestBars returns the indices of the n longest bars.
func longestBars(bars ph.Barcode, n int) []int {
	order := make([]int, len(bars))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(bars[j].Length(), bars[i].Length()) })
	return order[:min(n, len(order))]
}

// placed counts the n longest bars of A whose partner dies within A's death
// value of where they do, and those whose partner is elsewhere.
func placed(r registration, a, b [][]float64, k, n int) (there, elsewhere int) {
	centre := func(points [][]float64, cell ph.Cell) []float64 {
		sum := make([]float64, len(points[0]))
		for _, v := range cell {
			for c, x := range points[v] {
				sum[c] += x / float64(len(cell))
			}
		}
		return sum
	}
	for _, i := range longestBars(r.A.Degree(k), n) {
		f, j := r.A.Features[k][i], r.FatesA[k][i].Partner
		switch {
		case j < 0:
		case metric.Euclidean.Distance(centre(a, f.DeathCell), centre(b, r.B.Features[k][j].DeathCell)) <= f.Bar.Death.Value():
			there++
		default:
			elsewhere++
		}
	}
	return there, elsewhere
}

func noisyRing(random *rand.Rand, n int, x, y, radius float64) (points [][]float64) {
	for i := range n {
		sin, cos := math.Sincos(2 * math.Pi * (float64(i) + random.Float64()) / float64(n))
		points = append(points, []float64{x + radius*cos + 0.02*random.NormFloat64(), y + radius*sin + 0.02*random.NormFloat64()})
	}
	return points
}

func airportRows(name string) [][]float64 {
	points := ph.Must(dataset.Points("../../../datasets/airports_" + name + ".csv"))
	return slices.Collect(slices.Chunk(points.Coords, points.Dim))
}

func TestJitteredAirportsArePairedInPlace(t *testing.T) {
	if testing.Short() {
		t.Skip("takes some seconds")
	}
	all, random := airportRows("all"), rand.New(rand.NewPCG(1, 1))
	sample := func() (points [][]float64) {
		for _, i := range random.Perm(len(all))[:2400] {
			points = append(points, []float64{all[i][0] + 3*random.NormFloat64(), all[i][1] + 3*random.NormFloat64()})
		}
		return points
	}
	const trials, holes = 3, 40
	var there, elsewhere int
	for range trials {
		a, b := sample(), sample()
		x, y := placed(compared(t, a, b, 1), a, b, 1, holes)
		there, elsewhere = there+x, elsewhere+y
	}
	t.Logf("%d in place and %d elsewhere, of %d", there, elsewhere, trials*holes)
	if 100*there < 85*trials*holes || 100*elsewhere > 5*trials*holes {
		t.Error("want at least 85% in place, and at most 5% elsewhere")
	}
}

func TestFourCornersIsPairedWithItself(t *testing.T) {
	if testing.Short() {
		t.Skip("takes a second")
	}
	r := compared(t, airportRows("lettered"), airportRows("all"), 1)
	find := func(bars ph.Barcode, birth, death float64) int {
		return slices.IndexFunc(bars, func(b ph.Bar) bool {
			return math.Abs(b.Birth.Value()-birth) < 0.06 && math.Abs(b.Death.Value()-death) < 0.06
		})
	}
	if fate, want := r.FatesA[1][find(r.A.Degree(1), 143.1, 199.1)], find(r.B.Degree(1), 99.7, 173.6); want < 0 || fate.Partner != want {
		t.Errorf("its fate is %+v, want the partner %d", fate, want)
	}
}

func TestShapesSampledTwiceFindThemselves(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for _, shape := range []struct {
		name         string
		degree, bars int
		sample       func() [][]float64
	}{
		{"nine rings with outliers", 1, 13, func() (points [][]float64) {
			for i := range 9 {
				points = append(points, noisyRing(random, 40, float64(i%3)*3, float64(i/3)*3, 1)...)
			}
			return append(points, []float64{20 * random.Float64(), 15}, []float64{-9, 20 * random.Float64()})
		}},
		{"concentric rings", 1, 2, func() [][]float64 {
			return append(noisyRing(random, 50, 0, 0, 1), noisyRing(random, 150, 0, 0, 3)...)
		}},
		{"torus", 1, 2, func() (points [][]float64) {
			for range 700 {
				u, v := 2*math.Pi*random.Float64(), 2*math.Pi*random.Float64()
				points = append(points, []float64{(2.5 + math.Cos(v)) * math.Cos(u), (2.5 + math.Cos(v)) * math.Sin(u), math.Sin(v)})
			}
			return points
		}},
		{"void", 2, 1, func() [][]float64 { return ball(random, 100, 1) }},
	} {
		a, b := shape.sample(), shape.sample()
		r := compared(t, a, b, shape.degree)
		long := longestBars(r.B.Degree(shape.degree), shape.bars)
		for rank, i := range longestBars(r.A.Degree(shape.degree), shape.bars) {
			fate := r.FatesA[shape.degree][i]
			if at := slices.Index(long, fate.Partner); at < 0 || shape.bars <= 2 && at != rank {
				t.Errorf("%s: %v has the fate %+v", shape.name, r.A.Degree(shape.degree)[i], fate)
			}
		}
		if there, _ := placed(r, a, b, 1, 13); shape.bars == 13 && there != 13 {
			t.Errorf("%s: %d are in place", shape.name, there)
		}
	}
}

// ball samples the unit ball outside the given radius.
func ball(random *rand.Rand, n int, inner float64) (points [][]float64) {
	for range n {
		x, y, z := random.NormFloat64(), random.NormFloat64(), random.NormFloat64()
		cube := inner * inner * inner
		scale := math.Cbrt(cube+(1-cube)*random.Float64()) / math.Sqrt(x*x+y*y+z*z)
		points = append(points, []float64{x * scale, y * scale, z * scale})
	}
	return points
}

func TestWhatIsGoneFindsNothing(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for range 4 {
		for k, r := range map[int]registration{
			1: compared(t, noisyRing(random, 50, 0, 0, 1), noisyRing(random, 50, 2.5, 0, 1), 1),
			2: compared(t, ball(random, 100, 1), ball(random, 150, 0), 2),
		} {
			if fate := r.FatesA[k][longestBars(r.A.Degree(k), 1)[0]]; fate.Kind != ph.Vanishes {
				t.Errorf("degree %d: the fate is %+v", k, fate)
			}
		}
	}
}

func TestRowsKeepALoopAtAnyScaleButNotTornOrShuffled(t *testing.T) {
	const n = 60
	curve := func(scale, turn float64, order []int) metric.Space {
		var points [][]float64
		for _, i := range order {
			sin, cos := math.Sincos(turn * float64(i) / n)
			points = append(points, []float64{scale * cos, scale * sin})
		}
		return ph.Must(metric.NewPoints(points))
	}
	var data [][]float64
	var inOrder []int
	for i := range n {
		x := 2 * math.Pi * float64(i) / n
		data, inOrder = append(data, []float64{math.Cos(x), math.Sin(x), 0.5 * math.Cos(2*x), 0.4 * math.Sin(3*x)}), append(inOrder, i)
	}
	for name, b := range map[string]metric.Space{
		"kept small": curve(1e-3, 2*math.Pi, inOrder), "kept large": curve(1e4, 2*math.Pi, inOrder),
		"torn": curve(1, math.Pi, inOrder), "shuffled": curve(1, 2*math.Pi, rand.New(rand.NewPCG(4, 4)).Perm(n)),
	} {
		r := ph.Must(rips.CompareRows(t.Context(), ph.Must(metric.NewPoints(data)), b, rips.Options{MaxDim: 1, Modulus: 3}))
		if fate := r.FatesA[1][longestBars(r.A.Degree(1), 1)[0]]; (fate.Partner >= 0) != strings.HasPrefix(name, "kept") {
			t.Errorf("%s: the fate is %+v", name, fate)
		}
	}
}

func TestFollowBridgesAMissedFrameOnRequest(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	var frames []metric.Space
	for frame := range 5 {
		points := noisyRing(random, 40, 0.05*float64(frame), 0, 1)
		if frame == 2 {
			points = points[:15]
		}
		frames = append(frames, ph.Must(metric.NewPoints(points)))
	}
	each := func(yield func(metric.Space, error) bool) {
		for i := 0; i < len(frames) && yield(frames[i], nil); i++ {
		}
	}
	compare := func(ctx context.Context, a, b metric.Space) (registration, error) {
		return rips.Compare(ctx, a, b, rips.Options{MaxDim: 1})
	}
	for bridge, want := range [][]int{{2, 2}, {4}} {
		var got []int
		for _, trail := range ph.Must(ph.Follow(t.Context(), each, compare, ph.FollowOptions{Bridge: bridge})).Trails {
			if trail.Dim == 1 && trail.Sightings[0].Bar.Length() > 1 {
				got = append(got, len(trail.Sightings))
			}
		}
		if !slices.Equal(got, want) {
			t.Errorf("bridging %d: the ring's trails have %v sightings, want %v", bridge, got, want)
		}
	}
}

func TestCompareRefusesWhatHasNoCommonSpace(t *testing.T) {
	plane, line := ph.Must(metric.NewPoints([][]float64{{0, 0}, {1, 1}})), ph.Must(metric.NewPoints([][]float64{{0}, {1}, {2}}))
	_, empty := rips.Compare(t.Context(), plane, &metric.Points{Dim: 2}, rips.Options{})
	_, columns := rips.Compare(t.Context(), plane, line, rips.Options{})
	_, rows := rips.CompareRows(t.Context(), plane, line, rips.Options{})
	for want, err := range map[string]error{"B has no points": empty, "no union": columns, "not the same rows": rows} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestClustersSampledTwiceFindThemselves(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 6))
	const clusters, size = 6, 60
	sample := func() (points [][]float64) {
		for range clusters * size {
			c := float64(random.IntN(clusters))
			points = append(points, []float64{c*(c+7)/2 + random.Float64(), 2 * random.Float64()})
		}
		return points
	}
	for range 10 {
		a, b := sample(), sample()
		r := compared(t, a, b, 0)
		gap := func(points [][]float64, f ph.Feature[field.Residue]) float64 {
			if f.DeathCell == nil {
				return -10
			}
			return (points[f.DeathCell[0]][0] + points[f.DeathCell[1]][0]) / 2
		}
		for _, i := range longestBars(r.A.Degree(0), clusters) {
			f, fate := r.A.Features[0][i], r.FatesA[0][i]
			if fate.Kind != ph.Stays || math.Abs(gap(a, f)-gap(b, r.B.Features[0][fate.Partner])) > 1 {
				t.Errorf("%v, across the gap at %.1f, has the fate %+v", f.Bar, gap(a, f), fate)
			}
		}
	}
}
