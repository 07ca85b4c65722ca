package job

import (
	"context"

	"github.com/barmap/barmap/pkg/dataset"
	"github.com/barmap/barmap/pkg/ph/cubical"
)

type cubicalEngine struct{}

func (cubicalEngine) filtration(s Settings) Filtration {
	f := Filtration{
		Name: "Sublevel sets", Growth: "pixels enter in the order of their values",
		complex: "cubical", remedy: "the flags are --dim K and --max-memory SIZE",
	}
	if s.Superlevel {
		f.Name = "Superlevel sets"
	}
	if s.Vertices {
		f.Name += " with pixels as vertices"
	}
	return f
}

func (cubicalEngine) takes(d dataset.Data) bool { return d.Image != nil }

func (cubicalEngine) options(s Settings) cubical.Options {
	return cubical.Options{
		MaxDim: s.MaxDim, Modulus: s.Modulus, Superlevel: s.Superlevel, Vertices: s.Vertices,
		Cycles: s.Cycles, Cocycles: s.Cocycles, Tight: s.Tight || s.DrawTight, Threshold: s.Threshold,
		Bodies: s.Bodies, Align: s.Align, Threads: s.Threads, MaxMemory: s.Read.MaxMemory, Progress: s.Progress,
	}
}

func (e cubicalEngine) homology(ctx context.Context, s Settings, d dataset.Data) (Homology, error) {
	return kept(s, cubical.Homology)(ctx, *d.Image, e.options(s))
}

func (e cubicalEngine) induce(ctx context.Context, s Settings, p Pair) (InducedMap, error) {
	return kept(s, cubical.Map)(ctx, *p.A.Image, *p.B.Image, e.options(s))
}

func (e cubicalEngine) interleave(ctx context.Context, s Settings, p Pair) (Interleaved, error) {
	return kept(s, cubical.Match)(ctx, *p.A.Image, *p.B.Image, e.options(s))
}

func (e cubicalEngine) compare(ctx context.Context, s Settings, p Pair) (Registration, error) {
	return kept(s, cubical.Compare)(ctx, *p.A.Image, *p.B.Image, e.options(s))
}
