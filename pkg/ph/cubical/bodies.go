package cubical

import (
	"slices"

	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/ph/field"
	"github.com/barmap/barmap/pkg/ph/internal/body"
)

func (j *job) work() body.Work { return body.Work{Ctx: j.Ctx, Threads: j.Threads} }

// embody returns what the bodies of the features that are born by limit are found from, and describes them if
// that was asked for. The analysis must be for maps. The result holds nothing of its complex.
func (a *analysis) embody(img Image, limit ph.Cut) (_ *body.Image, err error) {
	b := &body.Image{Values: img.Values, Homology: a.homology, Vertices: a.Vertices}
	h := &b.Homology
	h.Features, h.Within = slices.Clone(h.Features), slices.Clone(h.Within)
	for degree, features := range h.Features {
		n, _ := slices.BinarySearchFunc(features, limit, func(f ph.Feature[field.Residue], c ph.Cut) int { return f.Bar.Birth.Compare(c) })
		h.Features[degree], h.Within[degree] = features[:n], h.Within[degree][:n]
	}
	if a.loopCycles != nil {
		if err := a.reserve(16 * countTerms(a.loopCycles)); err != nil {
			return nil, err
		}
		store, at := make([]int32, 0, countTerms(a.loopCycles)), make([]int, a.axes)
		for _, cycle := range a.loopCycles[:len(h.Features[1])] {
			first := len(store)
			for _, t := range cycle {
				a.pixel(int32(a.owner(int(t.at))), at)
				store = append(store, int32(img.index(at)))
			}
			slices.Sort(store[first:])
			store = store[:first+len(slices.Compact(store[first:]))]
			b.Loops = append(b.Loops, store[first:])
		}
	}
	if err := a.reserve(bytesPerBodyPixel * len(img.Values)); err != nil || !a.Bodies {
		return b, err
	}
	a.homology.Bodies, err = body.Describe(a.work(), b)
	return b, err
}

// bytesPerBodyPixel is what a pixel costs while bodies are found and compared: its owner and its shares.
const bytesPerBodyPixel = 32
