package partner

// A Ground gives the features of two data sets their bodies.
type Ground struct {
	// Scene returns the bodies in one degree.
	Scene   func(degree, threads int) (Scene, error)
	Threads int
	// Moved says that the bodies meet after a motion, of which the maps know nothing.
	Moved bool
	// ByRows says that bodies meet because they have the same points, wherever those lie. Only the maps
	// can then tell a hole that is kept from one that has the same points in another order.
	ByRows bool
	// Points says that the sites have no order of their own, so that ties may have fallen differently on the two sides.
	Points bool
}

// A Scene is the bodies of both sides in one degree.
type Scene struct {
	Views []View
	// Lined is as in a [Problem].
	Lined bool
	// Lengths, if not nil, are the depths of the basins. They stand in for the lengths of bars that never die.
	Lengths [2][]float64
	// Thin says which features of each side have no basin. Their bodies may miss each other, as two loops round one handle do.
	Thin [2]func(bar int) bool
}
