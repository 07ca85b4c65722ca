package viz

import (
	"slices"

	"github.com/barmap/barmap/internal/scene"
)

// What a map can do to a feature.
const (
	filled = iota
	shrinks
	stays
	appears
	fateKinds
)

// Fates draws what a map does to the features of a data set: first on a, its
// domain, and then on b, its codomain. It shows the three longest of each fate,
// which the pivots decide:
//
//   - filled: the bar has no pivot. From its birth, its cycle is in b a boundary,
//     or the same as older cycles. It is in the kernel.
//   - shrinks: its pivot's bar dies earlier. It is in the image until then, and
//     in the kernel afterwards.
//   - stays: its pivot's bar dies when it does. It is in the image.
//   - new: a bar of b that has no pivot. It is in the cokernel.
//
// If b is a with more points, the added points have a colour of their own, and
// the outlines of the holes that they filled are dashed.
func Fates[M InducedMap, D Data](m M, a, b D) Figure {
	return Figure{kind: "Fates of the features", describe: func(s settings) (scene.Figure, error) {
		f, err := morphismOf(m, s)
		if err != nil {
			return scene.Figure{}, err
		}
		grounds, err := backdrops(a, b)
		if err != nil {
			return scene.Figure{}, err
		}
		return drawFates(f, newRuler(s, f.domain, f.codomain), grounds[0], grounds[1])
	}}
}

// fates returns the bars of each fate, from the longest down. The new ones are
// bars of the codomain, and the others of the domain.
func (m morphism) fates() (bars [fateKinds][]int) {
	rowOf, colOf := m.partners()
	for _, j := range byLength(m.domain.bars) {
		fate := stays
		if rowOf[j] < 0 {
			fate = filled
		} else if m.codomain.bars[rowOf[j]].Death.Compare(m.domain.bars[j].Death) < 0 {
			fate = shrinks
		}
		bars[fate] = append(bars[fate], j)
	}
	bars[appears] = slices.DeleteFunc(byLength(m.codomain.bars), func(i int) bool { return colOf[i] >= 0 })
	return bars
}

func drawFates(m morphism, r ruler, a, b backdrop) (scene.Figure, error) {
	words := [fateKinds]string{"filled", "shrinks", "stays", "new"}
	meanings := [fateKinds]string{"gone (kernel)", "closes sooner", "survives (image)", "not there before (cokernel)"}
	colors := [fateKinds]scene.Color{kernelColor, purple, imageColor, cokernelColor}
	if m.domain.degree == 0 {
		words[filled], meanings[shrinks] = "merged", "merges sooner"
	}
	before, after := newSheet(a, "Before: "+m.domain.name), newSheet(b, "After: "+m.codomain.name)
	superset, _ := b.(*cloud)
	ghosts := superset != nil && superset.known != nil && m.domain.degree > 0
	rowOf, _ := m.partners()
	var keys []scene.Layer
	var lines []scene.Note
	var counts []string
	for fate, bars := range m.fates() {
		mark := highlight{name: words[fate] + ": " + meanings[fate], color: colors[fate]}
		keys = append(keys, scene.Layer{Kind: scene.Areas, Name: mark.name, Color: mark.color})
		counts = append(counts, words[fate]+" "+commas(len(bars)))
		for _, i := range first(bars, r.limit(3)) {
			set, page := m.domain, before
			if fate == appears {
				set, page = m.codomain, after
			}
			mark.number, mark.tip = nextNumber(lines), words[fate]+"\n"+set.tip(r, i)
			text := words[fate] + ": " + r.interval(set.bars[i])
			where := page.draw(set, i, mark)
			if ghosts && fate <= shrinks {
				ghost := mark
				if ghost.ghost = true; fate == shrinks {
					ghost.number = 0
				}
				after.backdrop = a
				after.draw(set, i, ghost)
				after.backdrop = b
			}
			if fate == shrinks || fate == stays {
				text += " becomes " + r.interval(m.codomain.bars[rowOf[i]])
				mark.tip = words[fate] + "\n" + m.codomain.tip(r, rowOf[i])
				after.draw(m.codomain, rowOf[i], mark)
			}
			lines = explained(lines, mark, text+", "+where)
		}
	}
	if ghosts {
		after.Key(scene.Layer{Kind: scene.Lines, Name: "outline before", Color: scene.Muted, Dashed: true})
	}
	lines = append(lines, note("Showing up to %s of each fate, the longest first. In all: %s. An interval gives the %s over which a feature exists.",
		count(r.limit(3), "feature"), list(counts, fateKinds), r.withUnit("scales")))
	return gather("What the map does to the features"+m.domain.inDegree(), keys, append(lines, m.shiftNotes(r)...), before, after)
}
