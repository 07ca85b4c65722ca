package motion

import (
	"cmp"
	"math"
	"slices"
)

// A rigid motion takes x to rows·x + shift.
type rigid struct {
	rows  [3]Point
	shift Point
}

var still = rigid{rows: [3]Point{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}}

func (r *rigid) apply(p Point) Point {
	return Point{r.rows[0].dot(p), r.rows[1].dot(p), r.rows[2].dot(p)}.plus(r.shift, 1)
}

// taking returns the motion with the same rotation that takes one point to another.
func (r rigid) taking(from, to Point) rigid {
	r.shift = Point{}
	r.shift = to.plus(r.apply(from), -1)
	return r
}

func (r rigid) inverse() (back rigid) {
	for i, row := range r.rows {
		for j, x := range row {
			back.rows[j][i] = x
		}
	}
	return back.taking(r.shift, Point{})
}

// rotation returns that of a unit quaternion.
func rotation(w, x, y, z float64) rigid {
	return rigid{rows: [3]Point{
		{1 - 2*(y*y+z*z), 2 * (x*y - w*z), 2 * (x*z + w*y)},
		{2 * (x*y + w*z), 1 - 2*(x*x+z*z), 2 * (y*z - w*x)},
		{2 * (x*z - w*y), 2 * (y*z + w*x), 1 - 2*(x*x+y*y)},
	}}
}

// inPlane returns the rotation by an angle about the third axis.
func inPlane(angle float64) rigid { return rotation(math.Cos(angle/2), 0, 0, math.Sin(angle/2)) }

// fit returns the motion that strains some ties the least.
func (e *estimate) fit(ties []tie) rigid {
	var from, to Point
	total := 0.0
	for _, t := range ties {
		total += t.weight
		from, to = from.plus(t.from.plus(from, -1), t.weight/total), to.plus(t.to.plus(to, -1), t.weight/total)
	}
	var s [3]Point // the covariance
	for i := 0; e.turns && i < len(ties); i++ {
		for axis := range s {
			s[axis] = s[axis].plus(ties[i].to.plus(to, -1), ties[i].weight*(ties[i].from[axis]-from[axis]))
		}
	}
	switch {
	case s == [3]Point{}:
		return still.taking(from, to)
	case e.dim == 2:
		return inPlane(math.Atan2(s[0][1]-s[1][0], s[0][0]+s[1][1])).taking(from, to)
	}
	q := topEigenvector([4][4]float64{ // Horn's matrix
		{s[0][0] + s[1][1] + s[2][2], s[1][2] - s[2][1], s[2][0] - s[0][2], s[0][1] - s[1][0]},
		{s[1][2] - s[2][1], s[0][0] - s[1][1] - s[2][2], s[0][1] + s[1][0], s[2][0] + s[0][2]},
		{s[2][0] - s[0][2], s[0][1] + s[1][0], s[1][1] - s[0][0] - s[2][2], s[1][2] + s[2][1]},
		{s[0][1] - s[1][0], s[2][0] + s[0][2], s[1][2] + s[2][1], s[2][2] - s[0][0] - s[1][1]},
	})
	return rotation(q[0], q[1], q[2], q[3]).taking(from, to)
}

// topEigenvector returns that of the greatest eigenvalue of a symmetric matrix, by squaring it again and again.
// gonum's would link LAPACK into every cell of a notebook.
func topEigenvector(m [4][4]float64) (v [4]float64) {
	bound := 0.0
	for _, row := range m {
		bound = max(bound, math.Abs(row[0])+math.Abs(row[1])+math.Abs(row[2])+math.Abs(row[3]))
	}
	for i := range m {
		m[i][i] += bound // Now no eigenvalue is negative.
	}
	for range 40 {
		var square [4][4]float64
		trace := m[0][0] + m[1][1] + m[2][2] + m[3][3]
		for i := range m {
			for j := range m {
				for k := range m {
					square[i][j] += m[i][k] / trace * (m[k][j] / trace)
				}
			}
		}
		m = square
	}
	longest := 0.0
	for _, row := range m {
		if length := math.Hypot(math.Hypot(row[0], row[1]), math.Hypot(row[2], row[3])); length > longest {
			v, longest = [4]float64{row[0] / length, row[1] / length, row[2] / length, row[3] / length}, length
		}
	}
	return v
}

// A guess is a motion with its misfit.
type guess struct {
	rigid
	misfit float64
}

// fittest returns the n guesses of least misfit.
func fittest(guesses []guess, n int) []guess {
	slices.SortStableFunc(guesses, func(a, b guess) int { return cmp.Compare(a.misfit, b.misfit) })
	return guesses[:min(n, len(guesses))]
}

// refine improves each guess by some steps of iterated closest points, and measures its misfit.
func (e *estimate) refine(guesses []guess, points []Point, onto target, grain float64, steps int) error {
	return e.each(len(guesses), func(i int) {
		g := &guesses[i]
		for step := 0; ; step++ {
			var ties []tie
			if ties, g.misfit = onto.ties(points, func(i int) Point { return g.apply(points[i]) }, grain); step == steps {
				return
			}
			next := e.fit(ties)
			if next == g.rigid {
				return
			}
			g.rigid = next
		}
	})
}

// The search narrows in rounds: many guesses on few points, and then the finalists on more.
const (
	roughPoints, roughSteps = 128, 8
	finePoints, fineSteps   = 2000, 30
	finalists               = 6
)

func (e *estimate) bestRigid(a, b Sample) (rigid, error) {
	from, _ := extent(some(e.from, 16*finePoints))
	to, _ := extent(some(e.onto.points, 16*finePoints))
	guesses := []guess{{rigid: still}}
	for _, r := range e.rotations() {
		guesses = append(guesses, guess{rigid: r.taking(from, to)})
	}
	for degree := range min(len(a.Landmarks), len(b.Landmarks)) {
		found, err := e.fromLandmarks(a.Landmarks[degree], b.Landmarks[degree])
		if err != nil {
			return still, err
		}
		guesses = append(guesses, found...)
	}
	if err := e.refine(guesses, some(e.from, roughPoints), e.onto, e.grain, roughSteps); err != nil {
		return still, err
	}
	// A few points can be fitted by chance, so the misfits are measured again on more.
	if err := e.refine(guesses, some(e.from, finePoints/2), e.onto, e.grain, 0); err != nil {
		return still, err
	}
	guesses = fittest(guesses, finalists)
	err := e.refine(guesses, some(e.from, finePoints), e.onto, e.grain, fineSteps)
	return fittest(guesses, 1)[0].rigid, err
}

// rotations returns some that leave every other within about 8° in the plane, and 30° in space.
func (e *estimate) rotations() []rigid {
	const inThePlane, inSpace = 24, 400
	all := []rigid{still}
	for i := 1; e.turns && e.dim == 2 && i < inThePlane; i++ {
		all = append(all, inPlane(2*math.Pi*float64(i)/inThePlane))
	}
	for i := 0; e.turns && e.dim == 3 && i < inSpace; i++ { // Alexa's super-Fibonacci spiral
		const psi = 1.533751168755204288118041 // the root of ψ⁴ = ψ + 4
		s := float64(i) + 0.5
		inner, outer := math.Sqrt(s/inSpace), math.Sqrt(1-s/inSpace)
		w, x := math.Sincos(2 * math.Pi * s / math.Sqrt2)
		y, z := math.Sincos(2 * math.Pi * s / psi)
		all = append(all, rotation(inner*w, inner*x, outer*y, outer*z))
	}
	return all
}

// MostLandmarks is how many of each degree are used.
const MostLandmarks = 64

// fromLandmarks tries each way to lay a few of the strongest landmarks of one side on as many of the other, and
// returns the motions that fit the rest best. Unlike the centre of a set, they do not mind if a part is out of view.
func (e *estimate) fromLandmarks(a, b []Point) ([]guess, error) {
	size, anchors := 1, 24 // One landmark gives a shift.
	if e.turns {
		size, anchors = e.dim, 16-2*e.dim
	}
	if min(len(a), len(b)) < size {
		return nil, nil
	}
	onto, others := newTarget(b), b[:min(len(b), 3*anchors)]
	slack := onto.spacing() / 3
	var guesses []guess
	var extend func(ties []tie, first int)
	extend = func(ties []tie, first int) {
		const mostGuesses = 20_000 // A lattice has no end of them.
		if len(ties) == size {
			guesses = append(guesses, guess{rigid: e.fit(ties)})
			return
		}
		for i := first; i < min(len(a), anchors) && len(guesses) < mostGuesses; i++ {
			for _, q := range others {
				if !slices.ContainsFunc(ties, func(t tie) bool {
					return math.Abs(math.Sqrt(t.from.squareTo(a[i]))-math.Sqrt(t.to.squareTo(q))) > slack
				}) {
					extend(append(ties, tie{a[i], q, 1}), i+1)
				}
			}
		}
	}
	extend(make([]tie, 0, size), 0)
	err := e.each(len(guesses), func(i int) {
		for _, p := range a {
			_, square := onto.nearest(guesses[i].apply(p), -1)
			guesses[i].misfit += min(square, slack*slack)
		}
	})
	guesses = fittest(guesses, 2*finalists)
	return guesses, cmp.Or(err, e.refine(guesses, a, onto, slack/2, 2))
}
