//go:build !linux

package memory

// SaveAddressSpace does nothing on this system.
func SaveAddressSpace() {}
