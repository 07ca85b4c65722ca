package viz

import "github.com/barmap/barmap/pkg/ph"

// Partners is [RegistrationBars].
//
// Deprecated: Use RegistrationBars.
func Partners[R Registration](registered R) Figure { return RegistrationBars(registered) }

// Trails is [Tracking].
//
// Deprecated: Use Tracking.
func Trails(t ph.Tracking) Figure { return Tracking(t) }

// TrailsOn is [TrackingOn].
//
// Deprecated: Use TrackingOn.
func TrailsOn[D Data](t ph.Tracking, frames ...D) Figure { return TrackingOn(t, frames...) }
