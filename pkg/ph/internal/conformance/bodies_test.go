package conformance

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/ph/alpha"
	"github.com/barmap/barmap/pkg/ph/cubical"
	"github.com/barmap/barmap/pkg/ph/field"
	"github.com/barmap/barmap/pkg/ph/rips"
)

// long returns the bars of a degree that are longer than some length.
func long(h ph.Homology[field.Residue], k int, least float64) (bars []int) {
	for i, f := range h.Features[k] {
		if f.Bar.Length() > least {
			bars = append(bars, i)
		}
	}
	return bars
}

func kinds(fates []ph.Fate, bars []int) (list []ph.FateKind) {
	for _, i := range bars {
		list = append(list, fates[i].Kind)
	}
	return list
}

// paint returns an image with a value at each position.
func paint(value func(x []float64) float64, shape ...int) cubical.Image {
	img := cubical.Image{Shape: shape, Values: make([]float64, shape[0]*shape[1]*slices.Concat(shape, []int{1})[2])}
	for i := range img.Values {
		var x []float64
		for _, p := range img.Position(i) {
			x = append(x, float64(p))
		}
		img.Values[i] = value(x)
	}
	return img
}

// spots is 1 within a radius of some centres, and 0 elsewhere.
func spots(centres data, radius float64) func(x []float64) float64 {
	return func(x []float64) float64 {
		for _, c := range centres {
			square := 0.0
			for axis := range x {
				square += (x[axis] - c[axis]) * (x[axis] - c[axis])
			}
			if square <= radius*radius {
				return 1
			}
		}
		return 0
	}
}

// wire returns points along the segments between some corners, a little shaken.
func wire(random *rand.Rand, corners ...[]float64) (points data) {
	for i, to := range corners[1:] {
		for t := 0.0; t < 0.999; t += 0.04 {
			p := make([]float64, len(to))
			for axis := range p {
				p[axis] = corners[i][axis] + t*(to[axis]-corners[i][axis]) + 0.02*random.NormFloat64()
			}
			points = append(points, p)
		}
	}
	return points
}

func TestABodyHasTheSizeAndTheCentreOfItsShape(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 3))
	room := wire(random, []float64{1, 2}, []float64{5, 2}, []float64{5, 5}, []float64{1, 5}, []float64{1, 2})
	stray := append(wire(random, []float64{20, 0}, []float64{21, 0}), room...)
	var shell data
	for range 800 {
		x, y, z := random.NormFloat64(), random.NormFloat64(), random.NormFloat64()
		r := math.Sqrt(x*x+y*y+z*z) / (2 + 0.01*random.NormFloat64())
		shell = append(shell, []float64{x/r + 1, y / r, z / r})
	}
	disc := paint(spots(data{{20, 30}}, 10), 50, 60)
	for name, c := range map[string]struct {
		h      ph.Homology[field.Residue]
		degree int
		size   float64
		centre []float64
	}{
		"a room, by Rips":  {ph.Must(rips.Homology(t.Context(), room.points(), rips.Options{MaxDim: 1, Bodies: true})), 1, 12, []float64{3, 3.5}},
		"a room, by alpha": {ph.Must(alpha.Homology(t.Context(), room.points(), alpha.Options{MaxDim: 1, Bodies: true})), 1, 12, []float64{3, 3.5}},
		"a cluster":        {ph.Must(rips.Homology(t.Context(), stray.points(), rips.Options{Bodies: true})), 0, 25, []float64{20.5, 0}},
		"a void":           {ph.Must(alpha.Homology(t.Context(), shell.points(), alpha.Options{MaxDim: 2, Bodies: true})), 2, 32 * math.Pi / 3, []float64{1, 0, 0}},
		"a bright disc":    {ph.Must(cubical.Homology(t.Context(), disc, cubical.Options{Superlevel: true, Bodies: true})), 0, 100 * math.Pi, []float64{20, 30}},
		"a disc as a hole": {ph.Must(cubical.Homology(t.Context(), disc, cubical.Options{MaxDim: 1, Bodies: true})), 1, 100 * math.Pi, []float64{20, 30}},
	} {
		b := c.h.Body(c.degree, long(c.h, c.degree, 0.9)[0])
		if math.Abs(b.Size/c.size-1) > 0.05 || !slices.EqualFunc(b.Centre, c.centre, func(x, y float64) bool { return math.Abs(x-y) < 0.1 }) {
			t.Errorf("%s has the size %v and the centre %v, want %v and %v", name, b.Size, b.Centre, c.size, c.centre)
		}
	}
}

func TestALoopInSpaceSplitsAndMerges(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 3))
	frame := func() data {
		return wire(random, []float64{3, 3, 3}, []float64{8, 3, 4}, []float64{13, 3, 5}, []float64{13, 9, 5}, []float64{8, 9, 4}, []float64{3, 9, 3}, []float64{3, 3, 3})
	}
	whole, halved := frame(), append(frame(), wire(random, []float64{8, 3, 4}, []float64{8, 9, 4})...)
	for name, compare := range map[string]func(a, b data) (registration, error){
		"rips": func(a, b data) (registration, error) {
			return rips.Compare(t.Context(), a.points(), b.points(), rips.Options{MaxDim: 1})
		},
		"alpha": func(a, b data) (registration, error) {
			return alpha.Compare(t.Context(), a.points(), b.points(), alpha.Options{MaxDim: 1})
		},
		"volume": func(a, b data) (registration, error) {
			return cubical.Compare(t.Context(), paint(spots(a, 1), 17, 13, 9), paint(spots(b, 1), 17, 13, 9), cubical.Options{MaxDim: 1, Superlevel: true})
		},
	} {
		forth, back := ph.Must(compare(whole, halved)), ph.Must(compare(halved, whole))
		if got := kinds(forth.FatesB[1], long(forth.B, 1, 0.9)); !slices.Equal(got, []ph.FateKind{ph.Splits, ph.Splits}) {
			t.Errorf("%s: the halves %v", name, got)
		}
		if got := kinds(back.FatesA[1], long(back.A, 1, 0.9)); !slices.Equal(got, []ph.FateKind{ph.Merges, ph.Merges}) {
			t.Errorf("%s, backwards: the halves %v", name, got)
		}
	}
}

func TestBlobsThatDoNotMeetAreNoPartners(t *testing.T) {
	r := ph.Must(cubical.Compare(t.Context(), paint(spots(data{{5, 5}}, 3), 30, 30), paint(spots(data{{24, 24}}, 3), 30, 30), cubical.Options{Superlevel: true}))
	if len(r.Pairs[0]) != 0 {
		t.Errorf("the pairs are %+v", r.Pairs[0])
	}
}

func TestAlignmentFindsAKnownMotionOfAnImage(t *testing.T) {
	for _, shape := range [][]int{{120, 120}, {44, 44, 44}} {
		random, middle := rand.New(rand.NewPCG(3, 3)), float64(shape[0])/2
		var centres data
		for len(centres) < 22 {
			c := []float64{0, 0, 0}[:len(shape)]
			for axis := range c {
				c[axis] = middle * 1.1 * (random.Float64() - 0.5)
			}
			if spots(centres, 8)(c) == 0 {
				centres = append(centres, c)
			}
		}
		for kind, move := range map[ph.Alignment]func(x []float64) []float64{
			ph.AlignShift:  func(x []float64) []float64 { x[0], x[1] = x[0]+6, x[1]-5; return x },
			ph.AlignRigid:  turned(2),
			ph.AlignSmooth: func(x []float64) []float64 { x[0] += 5 * math.Sin(2*x[1]/middle); return x },
		} {
			draw := func(centres data) cubical.Image {
				return paint(func(x []float64) float64 {
					for axis := range x {
						x[axis] -= middle
					}
					return spots(centres, 2.2)(x)
				}, shape...)
			}
			moved := centres.each(move)
			r := ph.Must(cubical.Compare(t.Context(), draw(centres[1:]), draw(moved[:21]), cubical.Options{Superlevel: true, Align: kind, Bodies: true}))
			right := 0
			for _, p := range r.Pairs[0] {
				at := data{r.A.Body(0, p.A).Centre, r.B.Body(0, p.B).Centre}.each(func(x []float64) []float64 {
					for axis := range x {
						x[axis] -= middle
					}
					return x
				})
				right += int(spots(data{move(at[0])}, 2)(at[1]))
			}
			if right != 20 || len(r.Pairs[0]) != 20 {
				t.Errorf("%v, %v: after %v, %d of %d pairs are right, want 20", shape, kind, r.Motion, right, len(r.Pairs[0]))
			}
		}
	}
}

func TestATerraceIsPartOfItsBody(t *testing.T) {
	steps := paint(func(x []float64) float64 { return spots(data{{15, 15}}, 3)(x) + spots(data{{15, 15}}, 10)(x) }, 31, 31)
	if b := ph.Must(cubical.Homology(t.Context(), steps, cubical.Options{Superlevel: true, Bodies: true})).Body(0, 0); math.Abs(b.Size-100*math.Pi) > 5 {
		t.Errorf("a hill of radius 10 has %v pixels", b.Size)
	}
}

// The ring is long, and closes where the other wire passes through it: at one end in A, and at the other in B.
func TestARingKeepsItsPartnerWhereverAnotherWireClosesIt(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 3))
	threaded := func(at float64) data {
		ring := wire(random, []float64{0, 1, 0}, []float64{at, 0, 0}, []float64{12, 1, 0}, []float64{12, 2, 0}, []float64{at, 3, 0}, []float64{0, 2, 0}, []float64{0, 1, 0})
		return append(ring, wire(random, []float64{at, 1.5, 1}, []float64{at, 1.5, 3})...)
	}
	r := ph.Must(alpha.Compare(t.Context(), threaded(3).points(), threaded(9).points(), alpha.Options{MaxDim: 1, Align: ph.AlignShift}))
	if fate := r.FatesA[1][long(r.A, 1, 0.7)[0]]; fate.Partner != long(r.B, 1, 0.7)[0] {
		t.Errorf("the ring has the fate %+v", fate)
	}
}

func TestAlignmentFindsAPartInAWholeAndTurnsAShapeWithoutFeatures(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 3))
	whole, _ := jittered(random, 1500, 2)
	part := slices.DeleteFunc(slices.Clone(whole), func(x []float64) bool { return x[0] > 0.55 })
	hook := func() data { return wire(random, []float64{0, 0}, []float64{4, 0}, []float64{4, 2}, []float64{3, 2}) }
	for name, sides := range map[string][2]data{"a part": {part, whole}, "a hook": {hook(), hook()}} {
		m := ph.Must(alpha.Compare(t.Context(), sides[0].points(), sides[1].each(turned(2)).points(), alpha.Options{MaxDim: 1, Align: ph.AlignRigid})).Motion
		if math.Abs(m.Angle()-360/math.Pi) > 1 || math.Hypot(m.Shift[0], m.Shift[1]) > 0.05 {
			t.Errorf("%s: the motion is %v, want a turn by 114.6° alone", name, m)
		}
	}
}
