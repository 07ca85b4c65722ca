package output

import (
	"encoding/json"
	"runtime/debug"

	"github.com/barmap/barmap/cmd/barmap/internal/recipe"
	"github.com/barmap/barmap/internal/file/input"
	"github.com/barmap/barmap/pkg/table"
)

// Origin is what went into a result. It holds nothing that differs between two
// runs on the same files, such as the time or the number of threads.
type Origin struct {
	Command []string
	Sources []input.Source
	Notices []string
}

// Version returns the version of this program.
func Version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}

// stamp puts the origin into the metadata, which Arrow and Parquet keep.
func (o Origin) stamp(t table.Stream) table.Stream {
	// Strings always marshal.
	sources, _ := json.Marshal(o.Sources)
	notices, _ := json.Marshal(append([]string{}, o.Notices...))
	return t.WithMeta("barmap.command", recipe.CommandLine(o.Command)).
		WithMeta("barmap.inputs", string(sources)).
		WithMeta("barmap.notices", string(notices))
}
