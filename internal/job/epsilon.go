package job

import (
	"fmt"
	"math"

	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/ph/cubical"
	"github.com/barmap/barmap/pkg/ph/metric"
)

// longestFinite returns the greater of length and that of a bar that ends.
func longestFinite(length float64, b ph.Bar) float64 {
	if b.Death.IsInf() {
		return length
	}
	return max(length, b.Length())
}

// explainMatch says so if ε is too large for the matching to mean much.
func (j *Job) explainMatch(p Pair, c Interleaved) {
	for dim := c.A.MaxDim(); dim >= 0; dim-- {
		m, longest := c.Matching(dim), 0.0
		for _, bars := range []ph.Barcode{m.A, m.B} {
			for _, b := range bars {
				longest = longestFinite(longest, b)
			}
		}
		if longest == 0 || longest > 2*c.Epsilon || len(m.Pairs) == max(len(m.A), len(m.B)) {
			continue
		}
		j.noticef("in degree %d, match pairs %d of %d and %d bars: only those longer than 2ε are sure of a partner, and ε is %.6g while the longest finite bar is %.6g. "+
			"ε is set by %s. To learn which feature is which, use barmap compare",
			dim, len(m.Pairs), len(m.A), len(m.B), c.Epsilon, longest, p.worst())
		j.notice("the pairs of A against B need not be the reverse of those of B against A")
		return
	}
}

// explainTracks is explainMatch for a sequence.
func (j *Job) explainTracks(r Tracks) {
	longest := make([]float64, len(r.Frames))
	for _, s := range r.Tracked.Sightings {
		longest[s.Frame] = longestFinite(longest[s.Frame], s.Bar)
	}
	for i, epsilon := range r.Tracked.Epsilon {
		if longest[i] > 0 && longest[i] <= 2*epsilon {
			j.noticef("tracks may break after frame %d: only bars longer than 2ε are sure to go on, and ε is %.6g while the longest finite bar is %.6g. "+
				"ε is set by %s. To follow features that move, use barmap follow", i, epsilon, longest[i], worstPixel(r.Frames[i], r.Frames[i+1]))
			j.notice("the tracks of the reversed sequence need not be the reverse of these")
			return
		}
	}
}

// worst names the place where the two sides differ the most.
func (p Pair) worst() string {
	if p.A.Function != nil {
		return worstVertex(p.A.Function, p.B.Function)
	}
	if p.A.Image != nil {
		return worstPixel(*p.A.Image, *p.B.Image)
	}
	if e, ok := p.engine.(partnerFinder); ok {
		return e.worst(p)
	}
	forward, inA := worstRows(p.A.Space, p.B.Space, p.partners.Forward, "A", "B")
	if backward, inB := worstRows(p.B.Space, p.A.Space, p.partners.Backward, "B", "A"); backward > forward {
		return inB
	}
	return inA
}

func worstPixel(a, b cubical.Image) string {
	at, most := 0, 0.0
	for i, v := range a.Values {
		if change := math.Abs(v - b.Values[i]); change > most {
			at, most = i, change
		}
	}
	return fmt.Sprintf("the pixel %v, which goes from %.6g to %.6g", a.Position(at), a.Values[at], b.Values[at])
}

// worstRows finds the two points whose distance grows the most on the way to their partners.
func worstRows(from, to metric.Space, partner []int, here, there string) (growth float64, words string) {
	const mostSearched = 20000 // The search measures every two points.
	if len(partner) > mostSearched {
		return 0, "the two points whose distance changes the most"
	}
	u, v := 0, 0
	for i := range partner {
		for k := range i {
			if g := to.Distance(partner[i], partner[k]) - from.Distance(i, k); g > growth && !math.IsInf(g, 1) {
				u, v, growth = k, i, g
			}
		}
	}
	if growth == 0 {
		return 0, "the distance from a point to the partner of its partner"
	}
	return growth, fmt.Sprintf("the rows %d and %d of %s (from 0), which are %.6g apart while their partners in %s are %.6g apart",
		from.Row(u), from.Row(v), here, from.Distance(u, v), there, to.Distance(partner[u], partner[v]))
}
