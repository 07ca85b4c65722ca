package runner

import (
	"bytes"
	"context"
	"errors"
	"go/version"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/mod/modfile"
)

// A module is the temporary Go module in which cells are built.
type module struct {
	dir     string
	flags   []string // for go build
	autoGet bool     // fetch the modules that cells import

	goMod   []byte // as prepare last left it
	catalog catalog
	linked  map[string]bool // paths of the modules that went into a cell
}

func (m *module) path(name string) string { return filepath.Join(m.dir, name) }

// A toolError is what the go command printed when it failed.
type toolError string

func (e toolError) Error() string { return string(e) }

// goTool runs the go command in the module and returns its standard output.
func (s *session) goTool(ctx context.Context, args ...string) (string, error) {
	cmd := command(ctx, s.module.dir, s.env, "go", args...)
	var stderr strings.Builder
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil && stderr.Len() > 0 {
		err = toolError(s.scrub(stderr.String()))
	}
	return string(out), err
}

func (s *session) resetModule(ctx context.Context) error {
	if err := os.Remove(s.module.path("go.mod")); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	_, err := s.goTool(ctx, "mod", "init", "notebook")
	return err
}

func readModFile(dir string) (*modfile.File, error) {
	path := filepath.Join(dir, "go.mod")
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return modfile.Parse(path, data, nil)
}

// localModules returns the replacements of a go.mod in dir that name a folder,
// with that folder's absolute path.
func localModules(file *modfile.File, dir string) []modfile.Replace {
	var local []modfile.Replace
	for _, r := range file.Replace {
		if r := *r; r.New.Version == "" {
			if !filepath.IsAbs(r.New.Path) {
				r.New.Path = filepath.Join(dir, r.New.Path)
			}
			local = append(local, r)
		}
	}
	return local
}

// prepare brings the module up to date after a cell has edited its go.mod.
func (m *module) prepare() error {
	if now, err := os.ReadFile(m.path("go.mod")); err != nil || bytes.Equal(now, m.goMod) {
		return err
	}
	file, err := readModFile(m.dir)
	if err != nil {
		return err
	}
	for _, local := range localModules(file, m.dir) {
		if err := m.adopt(file, local); err != nil {
			return err
		}
	}
	if m.goMod, err = file.Format(); err != nil {
		return err
	}
	m.catalog.forgetModules()
	for _, r := range file.Require {
		if !r.Indirect {
			m.catalog.modules = append(m.catalog.modules, r.Mod.Path+"/...")
		}
	}
	return os.WriteFile(m.path("go.mod"), m.goMod, 0o666)
}

// adopt takes over the requirements and checksums of a module in a folder.
// "go get" would find the same ones, but only with a network. This way a cell
// needs no more than what building that module has already downloaded.
func (m *module) adopt(file *modfile.File, local modfile.Replace) error {
	theirs, err := readModFile(local.New.Path)
	if err != nil || theirs.Module == nil || theirs.Module.Mod.Path != local.Old.Path {
		return errors.New("go.mod looks for " + local.Old.Path + " in " + filepath.Clean(local.New.Path) +
			", and it is not there; keep the notebook in the notebooks folder of a clone or of \"barmap init\", or correct its -replace")
	}
	if theirs.Go != nil && (file.Go == nil || version.Compare("go"+theirs.Go.Version, "go"+file.Go.Version) > 0) {
		if err := file.AddGoStmt(theirs.Go.Version); err != nil {
			return err
		}
	}
	for _, r := range theirs.Require {
		if !slices.ContainsFunc(file.Require, func(ours *modfile.Require) bool { return ours.Mod.Path == r.Mod.Path }) {
			file.AddNewRequire(r.Mod.Path, r.Mod.Version, true)
		}
	}
	// A module without dependencies has no go.sum.
	ours, _ := os.ReadFile(m.path("go.sum"))
	sums, _ := os.ReadFile(filepath.Join(local.New.Path, "go.sum"))
	return os.WriteFile(m.path("go.sum"), slices.Concat(ours, []byte("\n"), sums), 0o666)
}
