package body

import (
	"github.com/barmap/barmap/pkg/ph"
	"github.com/barmap/barmap/pkg/ph/internal/motion"
)

func estimate(w Work, kind ph.Alignment, a, b Data) (*motion.Motion, error) { return nil, nil }
