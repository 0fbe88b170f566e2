// Package stepcheck carries the GitHub App's manifest into the binary. The
// checker is in packages extract and analysis, and the App in package bot.
package stepcheck

import _ "embed" // for the manifest

// Manifest is the text of app.yml.
//
//go:embed app.yml
var Manifest string
