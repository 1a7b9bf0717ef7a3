package server

import "net/http"

// DashboardConfig is the settings of the dashboard and its accounts.
type DashboardConfig struct{}

func (s *Server) mountDashboard(mux *http.ServeMux) {
	mux.Handle("GET /{$}", http.RedirectHandler("/v1/openapi.json", http.StatusFound))
}
