// Package e2e tests the built program from outside, with real clients.
package e2e
