package ph

// Places says where the vertices of two data sets lie in their common space.
//
// Deprecated: Features are paired by their bodies, which the Compare function of each engine finds.
type Places struct {
	Dim      int
	To       [2][]int
	Distance func(u, v int) float64
}

// RegisterAt is [Register].
//
// Deprecated: Use Register, or the Compare function of an engine.
func RegisterAt[E any](fromA, fromB InducedMap[E], _ Places) (Registration[E], error) {
	return Register(fromA, fromB)
}
