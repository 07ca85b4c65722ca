package tda

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/barmap/barmap/pkg/ph"
)

func TestNetworksAndTheirFunctions(t *testing.T) {
	dir := t.TempDir()
	file := func(name, edges string) string {
		ph.Must(0, os.WriteFile(filepath.Join(dir, name), []byte("source,target\n"+edges), 0o600))
		return filepath.Join(dir, name)
	}
	ring, turned := Network(file("a.csv", "a,b\nb,c\nc,d\nd,e\ne,f\nf,a\n")), Network(file("b.csv", "d,e\nf,a\ne,f\nb,c\nc,d\na,b\ng,a\n"))
	heights := OnNodes(ring, []float64{0, 5, 1, 3, 2, 4})
	for want, got := range map[string]ph.Barcode{
		"[1,inf)":             Homology(ring).Degree(1),
		"[1,2)":               Homology(Paths(ring)).Degree(1),
		"[0,inf) [1,4) [2,3)": Homology(heights).Degree(0),
		"[0,5)":               Extended(heights).Barcode(1, ph.ExtendedMinus),
		"[1,inf) [2,3)":       Homology(OnFile(filepath.Join(dir, "b.csv"), "degree")).Degree(0),
	} {
		if !slices.Equal(got, Bars(want)) {
			t.Errorf("got %v, want %s", got, want)
		}
	}
	c := Compare(ring, turned)
	if len(c.Pairs[1]) != 1 {
		t.Errorf("the ring does not find itself: %v", c)
	}
	if tracks := Follow([]Function{heights, heights}).Trails; len(tracks) == 0 || len(tracks[0].Sightings) != 2 {
		t.Errorf("a function that does not change has the tracks %v", tracks)
	}
	Save(filepath.Join(dir, "all.svg"), ring, c, Map(ring, turned).Where(), Homology(heights).Where(), Compare(heights, heights), Extended(heights), heights)
	for want, call := range map[string]func(){
		"cannot mix": func() { Compare(heights, ring) },
		"no rows":    func() { CompareRows(heights, heights) },
		"Bootstrap":  func() { Homology(ring, Seed(1)) },
	} {
		if got := failure(call); !strings.Contains(string(got), want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestACircleStandsOutOfItsOutliers(t *testing.T) {
	points := Circle(150, Shape{Noise: 0.03, Outliers: 40})
	rivals := func(loops ph.Barcode) int { // a third as long as the longest
		longest := slices.MaxFunc(loops, func(a, b ph.Bar) int { return cmp.Compare(a.Length(), b.Length()) })
		return longerThan(loops, longest.Length()/3) - 1
	}
	if plain, weighted := rivals(Homology(points).Degree(1)), rivals(Homology(DTM(points, 12)).Degree(1)); plain == 0 || weighted > 0 {
		t.Errorf("the longest loop has %d rivals, and %d with weights", plain, weighted)
	}
	scores := Bootstrap(Circle(150), Resamples(5), Alpha())
	if scores.Resamples != 5 || scores.Scores[1][scores.Ranked(1)[0]] < 0.7 {
		t.Errorf("a clean circle has the %v", scores)
	}
	Save(filepath.Join(t.TempDir(), "all.svg"), scores, scores.Where(), DTM(points, 12), Homology(DTM(points, 12)).Where())
}
