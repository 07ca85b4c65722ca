//go:build linux

package main

func (b *bench) cell() error { return nil }
