package ph_test

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/ph/alpha"
	"github.com/barmap/barmap/pkg/ph/chain"
	"github.com/barmap/barmap/pkg/ph/cubical"
	"github.com/barmap/barmap/pkg/ph/field"
	"github.com/barmap/barmap/pkg/ph/metric"
	"github.com/barmap/barmap/pkg/ph/rips"
)

// A scene is a set of line segments in the square from 0 to 10, each as x, y, x, y.
type scene [][4]float64

func (s scene) distance(x, y float64) float64 {
	nearest := math.Inf(1)
	for _, l := range s {
		dx, dy := l[2]-l[0], l[3]-l[1]
		t := min(max(((x-l[0])*dx+(y-l[1])*dy)/(dx*dx+dy*dy), 0), 1)
		nearest = min(nearest, math.Hypot(x-l[0]-t*dx, y-l[1]-t*dy))
	}
	return nearest
}

func (s scene) points(random *rand.Rand) metric.Space {
	var points [][]float64
	for _, l := range s {
		for t := 0.0; t < 1; t += 0.2 / math.Hypot(l[2]-l[0], l[3]-l[1]) {
			points = append(points, []float64{l[0] + t*(l[2]-l[0]) + 0.03*random.NormFloat64(), l[1] + t*(l[3]-l[1]) + 0.03*random.NormFloat64()})
		}
	}
	return ph.Must(metric.NewPoints(points))
}

// doubled makes radii as long as the distances were.
func doubled(s metric.Space) metric.Space {
	p, _ := s.(*metric.Points)
	for i := range p.Coords {
		p.Coords[i] *= 2
	}
	return p
}

const sceneSide = 31

func (s scene) image(random *rand.Rand) cubical.Image {
	img := cubical.Image{Shape: []int{sceneSide, sceneSide}}
	for i := range sceneSide * sceneSide {
		img.Values = append(img.Values, s.distance(float64(i%sceneSide)/3, float64(i/sceneSide)/3)+0.02*random.NormFloat64())
	}
	return img
}

func (s scene) mesh(random *rand.Rand) chain.Complex[field.Residue] {
	var triangles [][]int
	for i := range sceneSide * (sceneSide - 1) {
		if i%sceneSide < sceneSide-1 {
			triangles = append(triangles, []int{i, i + 1, i + sceneSide + 1}, []int{i, i + sceneSide, i + sceneSide + 1})
		}
	}
	return ph.Must(chain.LowerStar(ph.Must(field.Mod(3)), s.image(random).Values, triangles))
}

// branchings are scenes in which one feature of a degree becomes two, beside one that stays.
func branchings() map[int][2]scene {
	rooms := scene{{0, 0, 10, 0}, {10, 0, 10, 10}, {10, 10, 0, 10}, {0, 10, 0, 0}, {0, 6, 10, 6}}
	far := [4]float64{0, 9, 10, 9}
	return map[int][2]scene{
		0: {{{0, 1, 10, 1}, far}, {{0, 1, 3, 1}, {7, 1, 10, 1}, far}},
		1: {rooms, append(scene{{6, 0, 6, 6}}, rooms...)},
	}
}

func TestEveryEngineTellsSplitsAndMerges(t *testing.T) {
	ctx := t.Context()
	var random *rand.Rand
	for name, compare := range map[string]func(a, b scene) (ph.Registration[field.Residue], error){
		"rips": func(a, b scene) (ph.Registration[field.Residue], error) {
			return rips.Compare(ctx, a.points(random), b.points(random), rips.Options{MaxDim: 1})
		},
		"alpha": func(a, b scene) (ph.Registration[field.Residue], error) {
			return alpha.Compare(ctx, doubled(a.points(random)), doubled(b.points(random)), alpha.Options{MaxDim: 1})
		},
		"cubical": func(a, b scene) (ph.Registration[field.Residue], error) {
			return cubical.Compare(ctx, a.image(random), b.image(random), cubical.Options{MaxDim: 1})
		},
		"chain": func(a, b scene) (ph.Registration[field.Residue], error) {
			return chain.Compare(ctx, a.mesh(random), b.mesh(random), chain.Options{MaxDim: 1})
		},
	} {
		for k, scenes := range branchings() {
			random = rand.New(rand.NewPCG(1, 1))
			for range 5 {
				forth, back := ph.Must(compare(scenes[0], scenes[1])), ph.Must(compare(scenes[1], scenes[0]))
				for _, side := range []struct {
					bars  ph.Barcode
					fates []ph.Fate
					want  []ph.FateKind
				}{
					{forth.A.Degree(k), forth.FatesA[k], []ph.FateKind{ph.Stays, ph.Splits}},
					{forth.B.Degree(k), forth.FatesB[k], []ph.FateKind{ph.Stays, ph.Splits, ph.Splits}},
					{back.A.Degree(k), back.FatesA[k], []ph.FateKind{ph.Stays, ph.Merges, ph.Merges}},
					{back.B.Degree(k), back.FatesB[k], []ph.FateKind{ph.Stays, ph.Merges}},
				} {
					var got []ph.FateKind
					for i, bar := range side.bars {
						if fate := side.fates[i]; bar.Length() > 1 {
							if got = append(got, fate.Kind); fate.Kind != ph.Stays && len(fate.A)+len(fate.B) != 3 {
								t.Errorf("%s, degree %d: %v has the fate %+v", name, k, bar, fate)
							}
						}
					}
					if slices.SortFunc(got, cmp.Compare); !slices.Equal(got, side.want) {
						t.Errorf("%s, degree %d: the long bars %v, want %v", name, k, got, side.want)
					}
				}
			}
		}
	}
}

func TestFollowRecordsASplitAndAMerge(t *testing.T) {
	random, scenes := rand.New(rand.NewPCG(2, 2)), branchings()[1]
	frames := func(yield func(metric.Space, error) bool) {
		for _, walled := range []int{0, 1, 1, 0} {
			if !yield(scenes[walled].points(random), nil) {
				return
			}
		}
	}
	tracking := ph.Must(ph.Follow(t.Context(), frames, func(ctx context.Context, a, b metric.Space) (ph.Registration[field.Residue], error) {
		return rips.Compare(ctx, a, b, rips.Options{MaxDim: 1})
	}, ph.FollowOptions{}))
	var lengths []int
	for _, trail := range tracking.Trails {
		if trail.Dim != 1 || trail.Sightings[0].Bar.Length() < 1 {
			continue
		}
		lengths = append(lengths, len(trail.Sightings))
		if len(trail.Sightings) == 2 && (trail.From < 0 || trail.From != trail.Into || len(tracking.Trails[trail.From].Sightings) != 4) {
			t.Errorf("the room that is walled off comes from trail %d, and goes into %d", trail.From, trail.Into)
		}
	}
	if slices.Sort(lengths); !slices.Equal(lengths, []int{2, 4, 4}) {
		t.Errorf("the rooms are seen in %v frames, want 2, 4 and 4", lengths)
	}
}

// A and B cut one run of pixels in different places, so it is whole in the common image.
func TestTwoPairsMayShareTheirCommonBar(t *testing.T) {
	a, b := cubical.Signal([]float64{0, 0, 9, 0, 0, 0, 0}), cubical.Signal([]float64{0, 0, 0, 0, 9, 0, 0})
	r := ph.Must(cubical.Compare(t.Context(), a, b, cubical.Options{}))
	for _, p := range r.Pairs[0] {
		if left := r.A.Features[0][p.A].BirthCell[0] < 2; left != (r.B.Features[0][p.B].BirthCell[0] < 4) || p.Common != 0 {
			t.Errorf("%+v is not a piece with the one on its own side, in the one common component", p)
		}
	}
	if len(r.Pairs[0]) != 2 {
		t.Errorf("the pairs are %+v, want both pieces", r.Pairs[0])
	}
}
