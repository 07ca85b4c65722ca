package metric_test

import (
	"math"
	"testing"

	"github.com/barmap/barmap/pkg/ph/metric"
)

func TestAGreatCircleCarriesItsRadius(t *testing.T) {
	m, err := metric.Parse("haversine:2")
	if err != nil {
		t.Fatal(err)
	}
	if got := m.Distance([]float64{90, 0}, []float64{0, 30}); math.Abs(got-math.Pi) > 1e-12 {
		t.Errorf("from a pole to the equator of a sphere of radius 2 is %v, want π", got)
	}
	if again, err := metric.Parse(m.String()); err != nil || again != m || !m.Is(metric.Geographic) || m.Is(metric.Normed) {
		t.Errorf("%v reads back as %v, %v, or has the wrong traits", m, again, err)
	}
	for _, name := range []string{"haversine:0", "haversine:-1", "haversine:x", "euclidean:2"} {
		if _, err := metric.Parse(name); err == nil {
			t.Errorf("%s is taken for a metric", name)
		}
	}
}
