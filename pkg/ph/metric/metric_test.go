package metric_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/ph/distance"
	"github.com/barmap/barmap/pkg/ph/metric"
	"github.com/barmap/barmap/pkg/ph/rips"
)

func TestKnownDistances(t *testing.T) {
	for _, c := range []struct {
		name string
		a, b []float64
		want float64
	}{
		{"Euclidean", []float64{1, 1}, []float64{4, 5}, 5},
		{"euclidean", []float64{0, 0}, []float64{3e200, 4e200}, 5e200},
		{"euclidean", []float64{0, 0}, []float64{3e-200, 4e-200}, 5e-200},
		{"manhattan", []float64{1, 1}, []float64{4, -3}, 7},
		{"chebyshev", []float64{1, 1}, []float64{4, -3}, 4},
		{"cosine", []float64{2, 0}, []float64{1, math.Sqrt(3)}, 0.5},
		{"cosine", []float64{2e200, 0}, []float64{1e-200, math.Sqrt(3) * 1e-200}, 0.5},
		{"cosine", []float64{0.1, 0.7}, []float64{0.1, 0.7}, 0},
		{"correlation", []float64{1, 2, 3}, []float64{30, 20, 10}, 2},
		{"correlation", []float64{1, 2, 3}, []float64{1, 3, 2}, 0.5},
		{"haversine", []float64{0, 170}, []float64{0, -100}, 6371.0088 * math.Pi / 2},
		{"haversine", []float64{60, 0}, []float64{60, 180}, 6371.0088 * math.Pi / 3},
	} {
		if got := ph.Must(metric.Parse(c.name)).Distance(c.a, c.b); !(math.Abs(got-c.want) <= 1e-12*c.want) {
			t.Errorf("%s from %v to %v is %v, want %v", c.name, c.a, c.b, got, c.want)
		}
	}
}

func TestBadSpacesNameThePlace(t *testing.T) {
	second := func(_ any, err error) error { return err }
	points := func(m metric.Metric, rows ...[]float64) error { return ph.Must(metric.NewPoints(rows)).With(m).Check() }
	for want, err := range map[string]error{
		"row 1 has 1 coordinates":             second(metric.NewPoints([][]float64{{0, 0}, {1}})),
		"row 1, column 0 (from 0) is NaN":     second(metric.NewPoints([][]float64{{0}, {math.NaN()}})),
		"row 0, column 1 (from 0) is -1":      second(metric.NewDense([][]float64{{0, -1}, {-1, 0}})),
		"row 0, column 1 (from 0) is NaN":     second(metric.NewDense([][]float64{{0, math.NaN()}, {1, 0}})),
		"correlations":                        second(metric.NewDense([][]float64{{1, 0.5}, {0.5, 1}})),
		"is 1.01, but row 0, column 1 is 1":   second(metric.NewDense([][]float64{{0, 1}, {1.01, 0}})),
		"is +Inf, but row 0, column 1 is 1":   second(metric.NewDense([][]float64{{0, 1}, {math.Inf(1), 0}})),
		"4 distances are no triangle":         second(metric.NewLower([]float64{1, 1, 1, 1})),
		"given as both 2 and 1":               second(metric.NewSparse(2, []metric.Edge{{I: 0, J: 1, Length: 1}, {I: 1, J: 0, Length: 2}})),
		"outside a matrix of 2 points":        second(metric.NewSparse(2, []metric.Edge{{I: 0, J: 2, Length: 1}})),
		"row 1 (from 0): a vector of zeros":   points(metric.Cosine, []float64{1, 0}, []float64{0, 0}),
		"row 0 (from 0): a constant vector":   points(metric.Correlation, []float64{2, 2}),
		"-122 is no latitude":                 points(metric.Haversine, []float64{-122, 37}),
		"choose one of euclidean":             second(metric.Parse("euclid")),
		"too few for dimension 3 at lag 2":    second(metric.Delay([]float64{1, 2, 3, 4}, 3, 2)),
		"there is no point 1 among 1 points,": second(metric.Subset(&metric.Dense{N: 1}, []int{1})),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestRoundingAsymmetryUsesTheLowerTriangle(t *testing.T) {
	m := ph.Must(metric.NewDense([][]float64{{0, 1024}, {1024.5, 0}}))
	if m.Distance(0, 1) != 1024.5 || m.Asymmetry != 0.5 {
		t.Errorf("got distance %v and asymmetry %v", m.Distance(0, 1), m.Asymmetry)
	}
}

func TestSparseAbsentIsNotZero(t *testing.T) {
	s := ph.Must(metric.NewSparse(4, []metric.Edge{{I: 3, J: 1, Length: 2}, {I: 0, J: 1, Length: 0}, {I: 2, J: 2, Length: 0}, {I: 1, J: 3, Length: 2}}))
	sub := ph.Must(metric.Subset(s, []int{3, 0, 1}))
	got := []float64{s.Distance(1, 0), s.Distance(1, 3), s.Distance(0, 2), sub.Distance(0, 2), sub.Distance(0, 1)}
	if want := []float64{0, 2, math.Inf(1), 2, math.Inf(1)}; !slices.Equal(got, want) || sub.Row(0) != 3 {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestDelay(t *testing.T) {
	p := ph.Must(metric.Delay([]float64{0, 1, 2, 3, 4, 5}, 3, 2))
	if want := []float64{0, 2, 4, 1, 3, 5}; p.Dim != 3 || !slices.Equal(p.Coords, want) {
		t.Errorf("got %v, want %v", p.Coords, want)
	}
}

func TestFarthestKeepsRows(t *testing.T) {
	line := &metric.Points{Names: metric.Names{Rows: []int{0, 2, 3, 4, 9}}, Dim: 1, Coords: []float64{0, 1, 10, 4, 8}}
	s := ph.Must(metric.Farthest(t.Context(), line, 3))
	if rows := metric.NamesOf(s.Space).Rows; !slices.Equal(rows, []int{0, 3, 4}) || s.Radius != 2 {
		t.Errorf("got rows %v and radius %v", rows, s.Radius)
	}
	if s := ph.Must(metric.Farthest(t.Context(), line, 9)); len(s.Chosen) != 5 || s.Radius != 0 {
		t.Errorf("asked for more than all, got %v", s)
	}
}

func TestSampleBoundHolds(t *testing.T) {
	random, p := rand.New(rand.NewPCG(1, 1)), &metric.Points{Dim: 2}
	for range 200 {
		y, x := math.Sincos(2 * math.Pi * random.Float64())
		p.Coords = append(p.Coords, x+0.05*random.NormFloat64(), y+0.05*random.NormFloat64())
	}
	whole := ph.Must(rips.Homology(t.Context(), p, rips.Options{MaxDim: 1}))
	for _, n := range []int{3, 10, 60} {
		s := ph.Must(metric.Farthest(t.Context(), p, n))
		part := ph.Must(rips.Homology(t.Context(), s.Space, rips.Options{MaxDim: 1}))
		for d := range 2 {
			if got := ph.Must(distance.Bottleneck(t.Context(), whole.Degree(d), part.Degree(d))).Distance; got > s.Bound() {
				t.Errorf("%v, but degree %d moved by %v", s, d, got)
			}
		}
	}
}
