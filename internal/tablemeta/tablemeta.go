// Package tablemeta names the metadata of a stored table, and checks its version.
package tablemeta

import (
	"encoding/json"
	"fmt"
	"maps"
	"strconv"
	"strings"
)

// Current is the version of the format that is written, and the newest that is
// read. It rises only if an older barmap would misread a newer table.
const Current = 1

// The keys of the metadata; docs/arrow.md describes their values.
const (
	Kind     = "barmap.kind"
	Version  = "barmap.version"
	Software = "barmap.software"
	Field    = "barmap.field"
	MaxDim   = "barmap.max_dim"
	Vertices = "barmap.vertices"

	// Pandas holds pandas's own metadata, the only one that it keeps. The
	// "attributes" in it are DataFrame.attrs, so a copy of ours there outlives
	// a rewrite. In Parquet files pandas also writes them under pandasAttrs.
	Pandas      = "pandas"
	pandasAttrs = "PANDAS_ATTRS"
)

// Own returns the metadata of a file without what describes how that one file
// stored its columns, and with pandas's attributes as entries of their own. It
// refuses a version of the format that is newer than [Current].
func Own(stored map[string]string) (map[string]string, error) {
	var pandas struct{ Attributes map[string]any }
	// Metadata that is not as pandas writes it holds nothing of ours.
	_ = json.Unmarshal([]byte(stored[Pandas]), &pandas)
	_ = json.Unmarshal([]byte(stored[pandasAttrs]), &pandas.Attributes)
	meta := map[string]string{}
	for key, value := range pandas.Attributes {
		switch value := value.(type) {
		case string:
			meta[key] = value
		case float64:
			meta[key] = strconv.FormatFloat(value, 'g', -1, 64)
		}
	}
	maps.Copy(meta, stored)
	maps.DeleteFunc(meta, func(key, _ string) bool {
		return key == Pandas || key == pandasAttrs || strings.HasPrefix(key, "ARROW:")
	})
	return meta, checkVersion(meta)
}

func checkVersion(meta map[string]string) error {
	text, ok := meta[Version]
	if v, err := strconv.Atoi(text); !ok || err == nil && v >= 1 && v <= Current {
		return nil
	}
	by := ""
	if software := meta[Software]; software != "" {
		by = fmt.Sprintf(" (written by %.80q)", software)
	}
	if _, err := strconv.ParseUint(text, 10, 64); err != nil {
		text = fmt.Sprintf("%.40q", text)
	}
	return fmt.Errorf("the table is in format version %s%s, but this barmap reads up to version %d; install a newer barmap", text, by, Current)
}
