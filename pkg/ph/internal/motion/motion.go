package motion

import "github.com/barmap/barmap/pkg/ph"

type Way func(x []float64)
type Motion struct{}

func (m *Motion) Way(s int) Way     { return nil }
func (m *Motion) Result() ph.Motion { return ph.Motion{} }
