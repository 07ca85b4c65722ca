package sourcehash

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestOnlyTheLibraryChangesTheHash(t *testing.T) {
	for name, counts := range map[string]bool{
		"pkg/ph/bar.go":                        true,
		"internal/words/words.go":              true,
		"pkg/ph/bar_test.go":                   false,
		"cmd/barmap/internal/output/output.go": false,
		"internal/notebook/read.go":            false,
		"internal/testkit/prop/prop.go":        false,
	} {
		dir := t.TempDir()
		before, _ := Of(Library, dir)
		if err := os.MkdirAll(filepath.Join(dir, filepath.Dir(name)), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(filepath.Join(dir, name), []byte("package p"), 0o666); err != nil {
			t.Fatal(err)
		}
		if after, err := Of(Library, dir); err != nil || (after != before) != counts {
			t.Errorf("%s: the hash changed: %v, want %v (%v)", name, after != before, counts, err)
		}
	}
}

func TestTheHashCoversAllThatPublicPackagesImport(t *testing.T) {
	list := func(args ...string) []string {
		out, err := exec.Command("go", append([]string{"list"}, args...)...).Output()
		if err != nil {
			t.Fatal(err)
		}
		return strings.Fields(string(out))
	}
	public := slices.DeleteFunc(list(Library+"/pkg/..."), func(p string) bool { return strings.Contains(p, "/internal/") })
	for _, p := range list(append([]string{"-deps"}, public...)...) {
		if name, ours := strings.CutPrefix(p, Library+"/"); ours && !isLinked(name) {
			t.Errorf("a notebook can link %s, which the hash leaves out", name)
		}
	}
}
