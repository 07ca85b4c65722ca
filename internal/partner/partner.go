// Package partner is the rule that says which feature is which. docs/compare.md
// states it for users.
//
// # Terminology
//
//   - Site: a piece of a data set, such as a pixel, a triangle or a point.
//   - Body: the sites of a feature, each with a depth from 0 to 1.
//   - Cover: the share of one body that another has too.
//   - Overlap: the weighted Jaccard index of two bodies, which follows from their two covers.
//   - Likeness: the overlap, times the ratio of the shorter bar to the longer.
//   - Candidate: two features that are alike at all. Its weight is the likeness,
//     times the root of the longer length.
//
// The partners are a matching of the greatest total weight. The package knows
// nothing of homology: bars are numbers with lengths.
package partner

import (
	"context"
	"math"
)

// None stands for no bar, and for no site.
const None = -1

var (
	// leastLikeness keeps a feature that is gone from taking the noise in its place for a partner.
	// Two equal discs are this alike when their centres are seven eighths of a width apart.
	leastLikeness = 0.025
	// A part is at least this long beside the whole. Shorter ones are its texture.
	leastPart = 0.2
	// doubtfulLikeness is about what features have that meet by chance, and counts as a rival to every pair.
	doubtfulLikeness = 0.06
)

// A Problem is the features of two data sets in one degree.
type Problem struct {
	// Lengths are those of the bars of each side. They are positive and finite.
	Lengths [2][]float64
	// Views are the ways in which the features have bodies. The overlap of two is the weighted sum over the views.
	Views []View
	// Allowed, if not nil, says whether two features may be partners at all.
	Allowed func(a, b int) bool
}

// A Pair is two partners.
type Pair struct {
	A, B int
	// Confidence is near 1 if the two are much alike, and neither has a rival that comes close.
	Confidence float64
}

// A Candidate is two features whose bodies meet.
type Candidate struct {
	Bars [2]int32
	// Weight is 0 if the two cannot be partners, though one may be a part of the other.
	Weight float64
	// Inside is the cover of each by the other, or 0 if it is too short to be a part of that one.
	Inside  [2]float32
	Overlap float32
}

// Candidates returns those of a problem, in the order of A.
func (p Problem) Candidates(ctx context.Context, threads int) ([]Candidate, error) {
	return meetings(ctx, threads, p, func(a, b int32, m meeting) (Candidate, bool) {
		c, lengths := Candidate{Bars: [2]int32{a, b}, Overlap: float32(m.overlap)}, [2]float64{p.Lengths[0][a], p.Lengths[1][b]}
		longer := max(lengths[0], lengths[1])
		if likeness := m.overlap * min(lengths[0], lengths[1]) / longer; likeness >= leastLikeness && (p.Allowed == nil || p.Allowed(int(a), int(b))) {
			c.Weight = likeness * math.Sqrt(longer)
		}
		for s, cover := range m.cover {
			if cover > leastLikeness && lengths[s] >= leastPart*lengths[1-s] {
				c.Inside[s] = float32(cover)
			}
		}
		return c, c.Weight > 0 || c.Inside != [2]float32{}
	})
}

// Pairs returns the matching of the greatest weight among the candidates, in the order of A.
func (p Problem) Pairs(ctx context.Context, candidates []Candidate) ([]Pair, error) {
	chosen, err := heaviestMatching(ctx, candidates, len(p.Lengths[0]), len(p.Lengths[1]))
	if err != nil {
		return nil, err
	}
	rivals := [2][]float64{make([]float64, len(p.Lengths[0])), make([]float64, len(p.Lengths[1]))}
	for at, c := range candidates {
		if chosen[c.Bars[0]] != int32(at) {
			for s, bar := range c.Bars {
				rivals[s][bar] = max(rivals[s][bar], c.Weight)
			}
		}
	}
	pairs := make([]Pair, 0, min(len(rivals[0]), len(rivals[1])))
	for a, at := range chosen {
		if at == None {
			continue
		}
		c, b := candidates[at], int(candidates[at].Bars[1])
		chance := doubtfulLikeness * math.Sqrt(max(p.Lengths[0][a], p.Lengths[1][b]))
		rival := max(rivals[0][a], rivals[1][b], chance) / c.Weight
		pairs = append(pairs, Pair{a, b, 1 / (1 + rival*rival*rival)})
	}
	return pairs, nil
}

// Wholes returns, for each feature without a partner, the one of the other side that it is a part of, or None.
//
// It is a part of a whole if, joined to the whole's partner, it would raise the overlap J of those two. Its covered
// share c adds to their intersection and the rest to their union, so that is when c/(1-c) > J. Of several
// wholes it takes the one that covers the most of it. partners holds that of each feature, or None.
func Wholes(candidates []Candidate, partners [2][]int32) (wholes [2][]int32) {
	for s := range wholes {
		wholes[s] = filled(len(partners[s]), None)
		best, overlaps := make([]float32, len(partners[s])), make([]float32, len(partners[1-s]))
		for _, c := range candidates {
			if partners[0][c.Bars[0]] == c.Bars[1] {
				overlaps[c.Bars[1-s]] = c.Overlap
			}
		}
		for _, c := range candidates {
			part, whole, cover := c.Bars[s], c.Bars[1-s], c.Inside[s]
			if partners[s][part] == None && overlaps[whole] > 0 && cover > best[part] && cover > float32(Slack)*overlaps[whole]*(1-cover) {
				wholes[s][part], best[part] = whole, cover
			}
		}
	}
	return wholes
}

var Slack = 0.5
