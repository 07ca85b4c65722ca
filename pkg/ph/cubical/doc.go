// Package cubical computes the persistent homology of signals, images and volumes, and the maps
// between two of one shape: which cell, pore or peak of this frame is which of the next.
//
// Pixels enter from the lowest value up, or with [Options].Superlevel from the highest down.
// Equal pixels enter in the order of [Image].Values, and a pixel with an infinite value never does.
// In a picture, degree 0 has a bar for each dark spot and degree 1 for each bright one.
//
// The birth and death cell of a feature are pixels, given by their coordinates. The cells of a cycle
// or a cocycle are given by twice the coordinates of their centres; see [ph.Cubes]. A cell is
// oriented by the axes along which it extends, in the order of [Image].Shape.
//
// The complex is never built. A discrete gradient cancels most cells, one pixel at a time.
// Union-find on those that are left gives degree 0 and, by duality, the highest degree.
// Only degree 1 of a volume takes a matrix reduction.
package cubical
