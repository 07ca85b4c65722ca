// Package tda is barmap's front door, for notebooks and short scripts:
//
//	points := tda.Circle(200, tda.Shape{Noise: 0.1})
//	h := tda.Homology(points)
//	tda.Show(h)
//
// Each call does what the command of its name does, with the same notes and warnings,
// and with degree 1, a progress bar, the stop
// button and the result cache already set. Results embed the library's own, and
// remember their data, so that they can draw themselves.
//
// A call that fails prints one message and ends the program, which in a notebook
// is one cell. A program that must handle errors calls the packages under pkg/ph.
package tda
