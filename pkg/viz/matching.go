package viz

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/ph/field"
	"github.com/barmap/barmap/pkg/viz/internal/scene"
)

// Comparison is an interleaving of the homologies of two data sets, over Z/p or Q.
type Comparison interface {
	ph.Match[field.Residue] | ph.Match[field.Rat]
}

// Matched is a matching, or a [Comparison] with a matching in each degree.
type Matched interface {
	ph.Matching | Comparison
}

// A matching has its two sides as series, and its bars in couples.
type matching struct {
	sides   [2]series
	epsilon float64
	pairs   int
	// couples holds every bar once, with its partner or -1, from the longest down.
	couples [][2]int
}

func fromComparison[E any](c ph.Match[E], s settings) (ph.Matching, [2]series, error) {
	k, err := s.oneDegree(len(c.Interleavings), len(c.A.Degree(1))+len(c.B.Degree(1)) > 0)
	if err != nil {
		return ph.Matching{}, [2]series{}, err
	}
	m := c.Matching(k)
	sides := [2]series{{bars: m.A}, {bars: m.B}}
	if err := errors.Join(attach(&sides[0], c.A, k), attach(&sides[1], c.B, k)); err != nil {
		return m, sides, err
	}
	// The matching has censored bars cut off at the threshold; the homology marks them.
	sides[0].bars, sides[1].bars = c.A.Degree(k), c.B.Degree(k)
	return m, sides, nil
}

// matchingOf returns the matching of a Matched, in the degree that s asks for.
func matchingOf(matched any, s settings) (m matching, err error) {
	var from ph.Matching
	switch v := matched.(type) {
	case ph.Matching:
		from, m.sides = v, [2]series{{bars: v.A}, {bars: v.B}}
	case ph.Match[field.Residue]:
		from, m.sides, err = fromComparison(v, s)
	case ph.Match[field.Rat]:
		from, m.sides, err = fromComparison(v, s)
	}
	// A matching that misses its ε is worth a picture, but it must pair real bars.
	m.epsilon, m.pairs, from.Epsilon = from.Epsilon, len(from.Pairs), math.Inf(1)
	if err = errors.Join(err, from.Check()); err != nil {
		return m, err
	}
	m.sides[0].name, m.sides[1].name = s.twoNames()
	var couples [][2]int
	for _, p := range from.Pairs {
		couples = append(couples, [2]int{p.A, p.B})
	}
	a, b := from.Unmatched()
	for _, i := range a {
		couples = append(couples, [2]int{i, -1})
	}
	for _, i := range b {
		couples = append(couples, [2]int{-1, i})
	}
	longer := make(ph.Barcode, len(couples))
	for n, c := range couples {
		longer[n] = m.longer(c)
	}
	for _, n := range byLength(longer) {
		m.couples = append(m.couples, couples[n])
	}
	return m, nil
}

func isPair(c [2]int) bool { return c[0] >= 0 && c[1] >= 0 }

// longer returns the longer bar of a couple.
func (m matching) longer(c [2]int) ph.Bar {
	if c[0] < 0 || (c[1] >= 0 && m.sides[1].bars[c[1]].Length() > m.sides[0].bars[c[0]].Length()) {
		return m.sides[1].bars[c[1]]
	}
	return m.sides[0].bars[c[0]]
}

// tip describes one bar of a couple, and names its partner.
func (m matching) tip(r ruler, c [2]int, side int) string {
	text := m.sides[side].tip(r, c[side])
	if other := m.sides[1-side]; isPair(c) {
		return text + "\nmatched with " + r.interval(other.bars[c[1-side]])
	}
	return text + "\nunmatched"
}

// figure returns the figure of panels that show the first few couples.
func (m matching) figure(r ruler, shown int, grid ...[]*scene.Panel) scene.Figure {
	f := scene.Figure{Grid: grid, Title: fmt.Sprintf("Matching%s at ε = %s", m.sides[0].inDegree(), r.amount(m.epsilon))}
	text := fmt.Sprintf("%s. Unmatched: %s of %s, and %s of %s.", count(m.pairs, "pair"),
		count(len(m.sides[0].bars)-m.pairs, "bar"), m.sides[0].name, commas(len(m.sides[1].bars)-m.pairs), m.sides[1].name)
	if m.pairs == len(m.couples) {
		text = count(m.pairs, "pair") + ", and no bar is unmatched."
	}
	if shown < len(m.couples) {
		text += fmt.Sprintf(" Showing the longest %s of these %s.", commas(shown), commas(len(m.couples)))
	}
	f.Notes = []scene.Note{{Text: text}}
	return f
}

// Matching draws a matching between two barcodes. The bars of a pair lie one above
// the other, joined by a band, and the unmatched bars follow the pairs.
func Matching[T Matched](matched T) Figure {
	return Figure{kind: "Matching", describe: func(s settings) (scene.Figure, error) {
		m, err := matchingOf(matched, s)
		if err != nil {
			return scene.Figure{}, err
		}
		r, shown := newRuler(s, m.sides[:]...), slices.Clone(first(m.couples, s.limit(24)))
		slices.SortStableFunc(shown, func(c, d [2]int) int { return m.longer(c).Compare(m.longer(d)) })
		pitch := max(min(16, 560/(2.7*float64(max(len(shown), 1)))), min(3, 600/float64(max(len(shown), 1))))
		var grid [][]*scene.Panel
		for _, paired := range []bool{true, false} {
			couples := slices.DeleteFunc(slices.Clone(shown), func(c [2]int) bool { return isPair(c) != paired })
			if len(couples) == 0 && !paired {
				continue
			}
			p := m.barPanel(r, couples, pitch)
			if p.Title = "Pairs"; !paired {
				p.Title, grid[0][0].X.Label = "Unmatched", ""
			}
			grid = append(grid, []*scene.Panel{p})
		}
		return m.figure(r, len(shown), grid...), nil
	}}
}

func (m matching) barPanel(r ruler, couples [][2]int, pitch float64) *scene.Panel {
	const gap = 0.7 // after a pair, in lines
	var pens [2]barPen
	for side := range pens {
		pens[side] = barPen{ruler: r, name: m.sides[side].name, color: nthColor(side), pitch: pitch}
	}
	var bands []scene.Mark
	var ticks []scene.Tick
	line, last := 0.0, 0.0
	for _, c := range couples {
		for side, i := range c {
			if i >= 0 {
				pens[side].draw(m.sides[side].bars[i], line, m.tip(r, c, side))
				ticks = append(ticks, scene.Tick{At: line, Text: r.interval(m.sides[side].bars[i])})
				last, line = line, line+1
			}
		}
		if isPair(c) {
			a, b := r.point(m.sides[0].bars[c[0]]), r.point(m.sides[1].bars[c[1]])
			bands = append(bands, scene.Mark{Paths: [][]scene.XY{{xy(a.X, last-1), xy(a.Y, last-1), xy(b.Y, last), xy(b.X, last)}}})
			line += gap
		}
	}
	p := barPanel(r, last+1, pitch)
	if pitch >= namedPitch {
		p.Y.Ticks = ticks
	}
	for _, pen := range pens {
		p.Key(scene.Layer{Kind: scene.Lines, Name: pen.name, Color: pen.color, Size: 3})
	}
	p.Add(scene.Layer{Kind: scene.Areas, Name: "matched", Color: scene.Frame.Alpha(0.45)}, bands...)
	for _, pen := range pens {
		pen.finish(p)
		pen.explain(p)
	}
	return p
}

// MatchingDiagram draws a matching on the diagram. A line joins the points of a
// pair, a dashed one leads from an unmatched point to the diagonal, and a band
// shows where an ε-matching may leave points unmatched.
func MatchingDiagram[T Matched](matched T) Figure {
	return Figure{kind: "Matching", describe: func(s settings) (scene.Figure, error) {
		m, err := matchingOf(matched, s)
		if err != nil {
			return scene.Figure{}, err
		}
		r, shown := newRuler(s, m.sides[:]...), first(m.couples, s.limit(1000))
		p := diagramPanel(r)
		var pens [2]dotPen
		for side := range pens {
			pens[side].Layer = scene.Layer{Name: m.sides[side].name, Color: nthColor(side).Alpha(0.85), Shape: nthShape(side), Size: dotSize(2 * len(shown))}
			pens[side].introduce(p)
		}
		var links, drops []scene.Mark
		for _, c := range shown {
			var ends []scene.XY
			for side, i := range c {
				if i >= 0 {
					ends = append(ends, r.point(m.sides[side].bars[i]))
					pens[side].draw(m.sides[side].bars[i], scene.Mark{At: ends[len(ends)-1], Tip: m.tip(r, c, side)})
				}
			}
			if middle := (ends[0].X + ends[0].Y) / 2; isPair(c) {
				links = append(links, scene.Segment(ends[0], ends[1], ""))
			} else {
				drops = append(drops, scene.Segment(ends[0], xy(middle, middle), ""))
			}
		}
		if low, _ := r.limits(); m.epsilon > 0 && !math.IsInf(m.epsilon, 0) {
			high := r.beyond(0.04)
			width := min(2*m.epsilon, high-low)
			low, high, width = r.sign*low, r.sign*high, r.sign*width
			p.Add(scene.Layer{Kind: scene.Areas, Name: "shorter than 2ε", Color: sky.Alpha(0.16)},
				scene.Mark{Paths: [][]scene.XY{{xy(low, low), xy(low, low+width), xy(high-width, high), xy(high, high)}}})
		}
		p.Add(scene.Layer{Kind: scene.Lines, Name: "unmatched", Color: scene.Frame, Size: 1, Dashed: true}, drops...)
		p.Add(scene.Layer{Kind: scene.Lines, Name: "matched", Color: scene.Ink.Alpha(0.7), Size: 1}, links...)
		pens[0].finish(p)
		pens[1].finish(p)
		explainCensored(p, m.sides[:]...)
		return m.figure(r, len(shown), []*scene.Panel{p}), nil
	}}
}
