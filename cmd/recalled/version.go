package main

import (
	"runtime"
	"runtime/debug"
)

// release is set by the linker in release archives.
var release string

func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && release == "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	if release == "" {
		return "development"
	}
	return release
}

type versionCommand struct {
	Output outputFlags `embed:""`
}

func (c *versionCommand) Run() error {
	return show(c.Output, map[string]string{"version": version(), "go": runtime.Version()},
		"recalled "+version()+" ("+runtime.Version()+", "+runtime.GOOS+"/"+runtime.GOARCH+")")
}
