// A React back office. The tests call these from the page.
import { RecalledFeed as PublishedFeed } from "@recalled/sdk/react";
import { createElement, StrictMode } from "react";
import { createRoot } from "react-dom/client";
import { RecalledFeed } from "../../sdk/dist/esm/react.js";

const root = createRoot(document.querySelector("#app"));
const render = (component, props) => root.render(createElement(StrictMode, null, createElement(component, props)));

window.calls = [];
window.showPublished = (props) => render(PublishedFeed, props);
window.showOurs = ({ name, ...props }) =>
  render(RecalledFeed, {
    ...props,
    getToken: async () => (await fetch("/token")).json(),
    onEventClick: (event) => calls.push(`${name} clicked ${event.action}`),
    onLoad: (events) => calls.push(`${name} loaded ${events.length}`),
    onError: (error) => calls.push(`${name} failed ${error.code}`),
  });
