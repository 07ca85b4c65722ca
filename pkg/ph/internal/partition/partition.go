// Package partition is union-find. Its users join two sets themselves, by pointing
// one root at the other, since each has its own rule for which is the elder.
package partition

import "github.com/barmap/barmap/internal/resource/memory"

// A Partition gives each node one that is nearer to the root of its set, and each root itself.
type Partition []int32

// New returns n sets of one node each.
func New(n int) Partition {
	p := memory.Large[int32](n)
	for i := range p {
		p[i] = int32(i)
	}
	return p
}

// Find returns the root of a node, and halves the way there. Its first two steps need no branch, and mostly suffice.
func (p Partition) Find(node int32) int32 {
	i := p[p[node]]
	for ; p[i] != i; i = p[i] {
		p[i] = p[p[i]]
	}
	p[node] = i
	return i
}
