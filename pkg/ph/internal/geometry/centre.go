package geometry

import "math"

// A Centre is the centre of the sphere through a triangle in the plane, or a
// tetrahedron in space. Its coordinates are seldom float64s, so it keeps the simplex.
type Centre struct {
	simplex [4]*Point
	dim     int
	offset  vector  // from the first vertex
	doubt   float64 // bounds the length of the offset's error
}

// NewCentre returns the centre of the first dim+1 points.
func NewCentre(dim int, simplex [4]*Point) Centre {
	u, v, w := simplex[1].minus(simplex[0]), simplex[2].minus(simplex[0]), vector{}
	uu, vv := u.dot(u), v.dot(v)
	ww, lift := 1.0, 0.0
	if w.z = 1; dim == 3 {
		w = simplex[3].minus(simplex[0])
		ww = w.dot(w)
		lift = ww
	}
	normal := u.cross(v)
	end, det := vector{uu*v.x - vv*u.x, uu*v.y - vv*u.y, uu*v.z - vv*u.z}.cross(w), 2*normal.dot(w)
	c := Centre{simplex: simplex, dim: dim, doubt: math.Inf(1)}
	c.offset = vector{(end.x + lift*normal.x) / det, (end.y + lift*normal.y) / det, (end.z + lift*normal.z) / det}
	if volume := uu * vv * ww; certain(det/8, volume, uu+vv+ww) && min(uu, vv, ww) > 0x1p-200 {
		c.doubt = 4 * slack * math.Sqrt(volume) / math.Abs(det) * math.Sqrt(uu+vv+lift+c.offset.dot(c.offset))
	}
	return c
}

// Orient returns Orient2 or Orient3 of the first dim points and the centre.
func (c *Centre) Orient(facet [3]*Point) int {
	u, v := facet[1].minus(facet[0]), vector{z: -1}
	if c.dim == 3 {
		v = facet[2].minus(facet[0])
	}
	w := c.simplex[0].minus(facet[0])
	uu, vv, ww := u.dot(u), v.dot(v), w.dot(w)
	det := u.cross(v).dot(vector{w.x + c.offset.x, w.y + c.offset.y, w.z + c.offset.z})
	if reach := math.Sqrt(ww) + c.doubt/slack; certain(det, 4*uu*vv*reach*reach, uu+vv+ww) {
		if c.dim == 2 {
			return sign(det)
		}
		return -sign(det)
	}

	var points [6]*Point
	copy(points[:], c.simplex[1:c.dim+1])
	copy(points[c.dim:], facet[:c.dim])
	z, e := integers(c.simplex[0], points[:2*c.dim]...)
	defer z.release()
	end, denominator := z.diameter(e[:c.dim])
	rows, one := e[c.dim:2*c.dim], z.next().SetInt64(1)
	denominator.Lsh(denominator, 1)
	for i, row := range rows {
		rows[i] = z.difference(denominator, row, one, end)
	}
	if c.dim == 2 {
		return z.cross(rows[0], rows[1])[2].Sign()
	}
	return z.dot(z.cross(rows[0], rows[1]), rows[2]).Sign() * denominator.Sign()
}
