package ph

import (
	"slices"

	"github.com/barmap/barmap/internal/resource/parallel"
)

// Parts are what a morphism destroys, keeps and misses.
type Parts[E any] struct {
	Kernel, Image Submodule[E]
	Cokernel      Quotient[E]
	// Pivots has the pivot of each bar of the image.
	Pivots []Entry[E]
}

// Parts returns the kernel, the image and the cokernel of f.
func (f Morphism[E]) Parts() (p Parts[E]) {
	parallel.Do(p.tasks(f, f.standardForm())...)
	return p
}

// tasks returns the reductions that fill in p, the slowest first.
func (p *Parts[E]) tasks(f Morphism[E], s standardForm[E]) []func() {
	return []func(){
		func() { p.Cokernel = s.cokernel(f.codomain) },
		func() { p.Kernel = s.kernel(f.domain) },
		func() {
			r := s.reduce()
			p.Image, p.Pivots = r.image(f.codomain), r.pivots()
		},
	}
}

// Parts returns the kernel, the image and the cokernel in degree k.
func (m InducedMap[E]) Parts(k int) Parts[E] {
	if k >= 0 && k < len(m.parts) {
		return m.parts[k]
	}
	return m.Degree(k).Parts()
}

// WithParts returns m with its parts worked out, so that its table and its figures
// share one reduction. The Morphisms of the result must not be changed.
func (m InducedMap[E]) WithParts() InducedMap[E] {
	m.parts = make([]Parts[E], len(m.Morphisms))
	sorts, tasks := make([]func(), len(m.parts)), make([][]func(), len(m.parts))
	for k, f := range m.Morphisms {
		sorts[k] = func() { tasks[k] = m.parts[k].tasks(f, f.standardForm()) }
	}
	parallel.Do(sorts...)
	parallel.Do(slices.Concat(tasks...)...)
	return m
}
