package runner

import (
	"context"
	"debug/buildinfo"
	"errors"
	"os"
	"slices"
	"strings"

	"github.com/barmap/barmap/internal/notebook/program"
	"github.com/barmap/barmap/internal/sourcehash"
)

// ModuleLine is the line with which a notebook finds barmap one folder up.
const ModuleLine = "!*go mod edit -require " + sourcehash.Library + "@v0.0.0 -replace " + sourcehash.Library + `="$GONB_DIR/.."`

// build compiles a program and returns the path of its executable, or "" if it
// has nothing to do and was not linked.
func (s *session) build(ctx context.Context, p program.Program) (binary string, err error) {
	m := &s.module
	if err := m.prepare(); err != nil {
		return "", err
	}
	source, imports, err := p.Source(&m.catalog)
	if err != nil {
		return "", err
	}
	for _, path := range imports {
		if err := checkImport(path); err != nil {
			return "", err
		}
		if strings.HasPrefix(path, sourcehash.Library+"/") && !strings.Contains(string(m.goMod), sourcehash.Library) {
			return "", errors.New("the notebook does not say where barmap is; in a notebooks folder, begin it with\n" + ModuleLine)
		}
	}
	if err := os.WriteFile(m.path("main.go"), []byte(source), 0o666); err != nil {
		return "", err
	}

	args := []string{"list", "-export"} // This compiles, and does not link.
	if p.Acts() {
		// Half of the linker's time goes into tables that only debuggers read.
		// -trimpath would compile anew all that "go run ./cmd/barmap" has cached.
		binary = m.path("cell")
		args = []string{"build", "-o", binary, "-ldflags=-s -w"}
	}
	args = slices.Concat(args, []string{"-buildvcs=false"}, m.flags)
	if _, err = s.goTool(ctx, args...); err != nil && m.autoGet && lacksModules(err) {
		if _, err = s.goTool(ctx, "get"); err == nil {
			_, err = s.goTool(ctx, args...)
		}
	}
	if err == nil && binary != "" {
		err = m.noteLinked(binary)
	}
	return binary, err
}

func lacksModules(err error) bool {
	signs := []string{"no required module provides", "is replaced but not required", "updates to go.mod needed", "missing go.sum entry"}
	return slices.ContainsFunc(signs, func(sign string) bool { return strings.Contains(err.Error(), sign) })
}

func (m *module) noteLinked(binary string) error {
	info, err := buildinfo.ReadFile(binary)
	if err != nil {
		return err
	}
	if m.linked == nil {
		m.linked = map[string]bool{}
	}
	for _, dep := range info.Deps {
		m.linked[dep.Path] = true
	}
	return nil
}

func (s *session) tools(ctx context.Context) (Tools, error) {
	goVersion, err := s.goTool(ctx, "env", "GOVERSION")
	if err != nil {
		return Tools{}, err
	}
	modules, err := requiredModules(s.module.dir)
	modules = slices.DeleteFunc(modules, func(m Module) bool { return !s.module.linked[m.Path] })
	return Tools{Runner: "barmap's own runner", Language: strings.TrimSpace(goVersion), Modules: modules}, err
}

// requiredModules returns the modules of the go.mod in dir, sorted by path.
func requiredModules(dir string) ([]Module, error) {
	file, err := readModFile(dir)
	if err != nil {
		return nil, err
	}
	var modules []Module
	for _, r := range file.Require {
		m := Module{Path: r.Mod.Path, Version: r.Mod.Version}
		for _, replace := range file.Replace {
			if replace.Old.Path == m.Path {
				m.Version = replace.New.String()
			}
		}
		for _, local := range localModules(file, dir) {
			if local.Old.Path == m.Path {
				m.Version = ""
				if m.Hash, err = sourcehash.Of(m.Path, local.New.Path); err != nil {
					return nil, err
				}
			}
		}
		modules = append(modules, m)
	}
	slices.SortFunc(modules, func(a, b Module) int { return strings.Compare(a.Path, b.Path) })
	return modules, nil
}
