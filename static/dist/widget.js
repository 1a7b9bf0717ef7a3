"use strict";(()=>{var c=class extends Error{constructor(t,n,i=0){super(n);this.code=t;this.status=i}code;status};function m(r,e,t){return r instanceof c?r:new c(e,`${t}: ${r instanceof Error?r.message:r}`)}var I=/"[^"\\]*(?:\\.[^"\\]*)*"|[{[]\s*[}\]]|[{}[\],:]|[^\s"{}[\],:]+/g,L=r=>r==="{"||r==="[",y=r=>r==="}"||r==="]";function h(r=""){let e=new Map,t=0,n=0,i;for(let{0:o,index:s}of r.matchAll(I))t===1&&o===":"?(i=JSON.parse(r.slice(n,s)),n=s+1):t===1&&(o===","||y(o))&&(e.set(i??String(e.size),r.slice(n,s).trim()),n=s+1),L(o)&&++t===1&&(n=s+1),y(o)&&t--;return e}function F(r){let e=0,t=()=>`
${"  ".repeat(e)}`,n=i=>(e+=Number(L(i))-Number(y(i)),L(i)||i===","?i+t():y(i)?t()+i:i===":"?": ":i);return(r.match(I)??[]).map(n).join("")}var P=["TRACE","DEBUG","INFO","WARN","ERROR","FATAL"];function se(r){let e=JSON.parse(r);return{...e,metadataText:(e.metadata&&h(r).get("metadata"))??null}}function z(r){let e=JSON.parse(r);if(!Array.isArray(e.data))throw new SyntaxError("the reply holds no list of events");return{...e,data:[...h(h(r).get("data")).values()].map(se)}}var b=3e4,le=3e4;function _(r){try{return{...JSON.parse(atob((r.split(".")[1]??"").replaceAll("-","+").replaceAll("_","/")))}}catch{return{}}}function j(r){let{sub:e,organization:t}=_(r);return JSON.stringify([e,t])}function D(r){return async()=>{let e=AbortSignal.timeout(b),t=await fetch(r,{cache:"no-store",headers:{Accept:"application/json"},signal:e});if(!t.ok)throw new c("TOKEN_ERROR",`token-url answered ${t.status}`,t.status);let n=await t.json().catch(()=>{throw new c("TOKEN_ERROR","token-url did not answer with JSON; you may need to sign in again")});return n?.data??n}}var v=class{constructor(e){this.onNewScope=e}onNewScope;source;#e="";#t=0;#r;get available(){return!!(this.#e||this.source)}set({token:e,expiresAt:t}){let n=this.#e!==""&&j(e)!==j(this.#e),i=Date.parse(t??"")||(_(e).exp??1/0)*1e3;this.#e=e,this.#t=e?i-Math.min(le,(i-Date.now())/2):0,this.#r=void 0,n&&this.onNewScope()}discard(){return this.#t=0,this.source!==void 0}async get(){return this.source&&Date.now()>=this.#t&&await(this.#r??this.#n(this.source)),this.#e}#n(e){let t=de(e).then(n=>{this.#r===t&&this.set(n)},n=>{throw this.#r===t&&(this.#r=void 0),m(n,"TOKEN_ERROR","no token could be had")});return this.#r=t,t}};async function de(r){let e=new Promise((i,o)=>setTimeout(o,b,"timed out")),t=await Promise.race([r(),e]),n=typeof t=="string"?{token:t}:t;if(!n?.token||typeof n.token!="string")throw new Error("the answer holds no token");return n}async function H(r,e,t,n){let i=new URLSearchParams(Object.entries(t).filter(([,s])=>s)),o=async()=>fetch(`${r.replace(/(\/v1)?\/*$/,"")}/v1/embed/events?${i}`,{headers:{Authorization:`Bearer ${await e.get()}`},credentials:"omit",signal:AbortSignal.any([n,AbortSignal.timeout(b)])});try{let s=await o();if(s.status===401&&e.discard()&&(s=await o()),!s.ok)throw await ce(s);return z(await s.text())}catch(s){throw m(s,"NETWORK_ERROR",`no usable reply from ${r}`)}}async function ce(r){let e=(await r.json().catch(()=>null))?.error;return new c(e?.code??"NETWORK_ERROR",e?.message??`the server answered ${r.status}`,r.status)}var R=1e3,ue=20,x=class{constructor(e){this.host=e}host;events=[];cursor=null;loading;failure;#e;cancel(){this.#e?.abort(),this.loading=void 0}clear(){this.cancel(),this.events=[],this.cursor=null,this.failure=void 0}async load(e){this.cancel(),this.#e=new AbortController;let{signal:t}=this.#e,n=new Set(this.events.map(i=>i.id));this.loading=e,this.host.changed();try{let i=await this.#t(e,t);if(t.aborted)return;[this.events,this.cursor,this.failure]=[i.data,i.nextCursor,void 0]}catch(i){if(t.aborted)return;e==="reload"&&this.clear(),this.failure={load:e,error:m(i,"CONFIGURATION_ERROR","recalled-feed")}}this.loading=void 0,this.host.changed({load:e,added:this.events.filter(i=>e==="reload"||!n.has(i.id))})}async#t(e,t){let n=this.events.at(-1);if(e==="refresh"&&n)return this.#r(n,t);let i=e==="more"?this.cursor:null,o=await this.#n(this.host.pageSize(),{cursor:i??""},t);return i?{...o,data:[...this.events,...o.data]}:o}async#r(e,t){let n=Math.ceil(this.events.length/R)*R;if(!this.cursor)return this.#n(n,{},t);let i=await this.#n(n,{date_from:e.occurredAt},t),o=i.data.filter(d=>d.occurredAt!==e.occurredAt||d.seq>=e.seq);return!i.nextCursor||o.length<i.data.length?{data:o,nextCursor:this.cursor}:i}async#n(e,t,n){let i=[],o=t.cursor??"";for(let s=0;s<ue&&i.length<e;s++){let d=String(Math.min(e-i.length,R)),l=await this.host.fetch({...t,cursor:o,limit:d},n);if(i.push(...l.data),o=l.nextCursor??"",!o)break}return{data:i,nextCursor:o||null}}};var pe={title:"Audit log",search:"Search events",filters:"Filters",clear:"Clear filters",refresh:"Refresh",loadMore:"Load more",retry:"Try again",loading:"Loading…",waiting:"Waiting for an access token",empty:"No events yet",noMatch:"No events match",error:"Events could not be loaded",denied:"Access has expired or was refused",shown:"Events shown: {count}",action:"Action",actor:"Actor",actorHint:"ID or email",from:"From",to:"To",severity:"Severity",anySeverity:"Any",noActor:"System",erasedActor:"Erased user",description:"Description",targets:"Targets",organization:"Organization",environment:"Environment",category:"Category",occurredAt:"Occurred",recordedAt:"Recorded",anonymizedAt:"Erased",ipAddress:"IP address",userAgent:"User agent",id:"Event ID",metadata:"Metadata",field:"Field",before:"Before",after:"After",TRACE:"Trace",DEBUG:"Debug",INFO:"Info",WARN:"Warning",ERROR:"Error",FATAL:"Fatal"},he={title:"Journal d’audit",search:"Rechercher",filters:"Filtres",clear:"Effacer les filtres",refresh:"Actualiser",loadMore:"Afficher plus",retry:"Réessayer",loading:"Chargement…",waiting:"En attente d’un jeton d’accès",empty:"Aucun événement pour l’instant",noMatch:"Aucun événement ne correspond",error:"Impossible de charger les événements",denied:"L’accès a expiré ou a été refusé",shown:"Événements affichés : {count}",action:"Action",actor:"Auteur",actorHint:"ID ou e-mail",from:"Du",to:"Au",severity:"Gravité",anySeverity:"Toutes",noActor:"Système",erasedActor:"Utilisateur effacé",description:"Description",targets:"Cibles",organization:"Organisation",environment:"Environnement",category:"Catégorie",occurredAt:"Survenu le",recordedAt:"Enregistré le",anonymizedAt:"Effacé le",ipAddress:"Adresse IP",userAgent:"Agent utilisateur",id:"Identifiant",metadata:"Métadonnées",field:"Champ",before:"Avant",after:"Après",TRACE:"Trace",DEBUG:"Débogage",INFO:"Info",WARN:"Alerte",ERROR:"Erreur",FATAL:"Fatal"};function w(r,e){let t=i=>{try{return new Intl.DateTimeFormat(r.replaceAll("_","-"),i)}catch{return new Intl.DateTimeFormat("en",i)}},n=Object.entries(e).filter(([,i])=>typeof i=="string");return{labels:{.../^fr([-_]|$)/i.test(r)?he:pe,...Object.fromEntries(n)},day:t({dateStyle:"medium"}),time:t({timeStyle:"medium"}),moment:t({dateStyle:"medium",timeStyle:"long"})}}function a(r,e={},...t){let n=document.createElement(r);for(let[i,o]of Object.entries(e))n.setAttribute(i,o);for(let i of t)i&&n.append(i);return n}function u(r,e,...t){let n=a("button",{type:"button",part:r},...t);return n.addEventListener("click",e),n}var ge={search:"M7 12A5 5 0 1 0 7 2a5 5 0 0 0 0 10zm7 2-3.5-3.5",filter:"M2 4h12M4.5 8h7M6.5 12h3",refresh:"M13.5 9a5.6 5.6 0 1 1-1.5-5l1.5 1.5m0-3.5v3.5H10",chevron:"m6 4 4 4-4 4"};function f(r){let e="http://www.w3.org/2000/svg",[t,n]=[document.createElementNS(e,"svg"),document.createElementNS(e,"path")];return t.setAttribute("viewBox","0 0 16 16"),t.setAttribute("aria-hidden","true"),n.setAttribute("d",ge[r]),t.append(n),t}function E(r,e){let t=new Set(e);for(let i of[...r.children])t.has(i)||i.remove();let n=r.firstElementChild;for(let i of e)i===n?n=i.nextElementSibling:r.insertBefore(i,n)}function p(r,e){r.textContent!==e&&(r.textContent=e)}function $(r){if(!r||r===document.documentElement)return null;if(r.scrollHeight>r.clientHeight&&/auto|scroll/.test(getComputedStyle(r).overflowY))return r;let e=r.parentNode;return $(e instanceof ShadowRoot?e.host:r.parentElement)}function W(r,e){let t=$(r),n=Math.max(0,t?.getBoundingClientRect().top??0),i=g=>g.getBoundingClientRect().top,o=[...r.children],s=o.find(g=>i(g)>=n)??o.at(-1),d=s?i(s):0,l=!o[0]||i(o[0])>=n;e(),!l&&s?.isConnected&&(t??window).scrollBy({top:i(s)-d,behavior:"instant"})}var me=r=>r?.[0]==="{",fe=r=>r===void 0||r==="null",U=(r,e)=>r?`${r}.${e}`:e;function C(r,e=""){let t=h(r);return t.has("before")&&t.has("after")?G(e,t.get("before"),t.get("after")):[...t].flatMap(([n,i])=>C(i,U(e,n)))}function G(r,e,t){if(e===t)return[];let[n,i]=[h(e),h(t)],o=new Set([...n.keys(),...i.keys()]);return o.size===0||![e,t].every(s=>me(s)||fe(s))?[{path:r,before:e,after:t}]:[...o].flatMap(s=>G(U(r,s),n.get(s),i.get(s)))}function K(r,e){let{labels:t}=e,n=r.metadataText,i=n?C(n):[];return a("div",{part:"detail"},i.length>0&&ve(i,t),a("dl",{},...ye(r,e).flatMap(([o,s])=>s?B(t[o],s):[]),...n?B(t.metadata,a("pre",{part:"metadata"},F(n))):[]))}var B=(r,e)=>[a("dt",{},r),a("dd",{},e)];function J(...r){let e=r.flatMap(t=>t?[" · ",a("bdi",{},t)]:[]);return e.length>0?a("div",{},...e.slice(1)):null}function ye(r,{labels:e,moment:t}){let{actor:n,targets:i}=r,o=l=>l&&t.format(new Date(l)),[s,d]=[o(r.occurredAt),o(r.recordedAt)];return[["action",r.action],["description",r.description],["actor",J(n.name,n.email,n.id,n.type)],["targets",i&&a("div",{},...i.map(l=>J(l.name,l.type,l.id)))],["occurredAt",s],["recordedAt",d===s?null:d],["anonymizedAt",o(r.anonymizedAt)],["severity",e[r.severity]],["category",r.category],["organization",r.organization],["environment",r.environment],["ipAddress",r.ipAddress],["userAgent",r.userAgent],["id",r.id]]}function ve(r,e){let t=[e.field,e.before,e.after].map(o=>a("th",{scope:"col"},o)),n=(o,s)=>a("td",{},s?a(o,{},s):"—"),i=r.map(({path:o,before:s,after:d})=>a("tr",{},a("th",{scope:"row"},o||"—"),n("del",s),n("ins",d)));return a("table",{part:"diff"},a("thead",{},a("tr",{},...t)),a("tbody",{},...i))}var A=class{constructor(e,t,n){this.event=e;this.wording=t;this.summary=u("summary",()=>n(this.event)&&this.open(!this.#e)),this.element=a("li",{part:"row"},this.summary),this.#t()}event;wording;summary;element;#e=!1;update(e,t){t===this.wording&&JSON.stringify(e)===JSON.stringify(this.event)||([this.event,this.wording]=[e,t],this.#t())}open(e){this.#e=e,this.summary.ariaExpanded=String(e),this.summary.nextElementSibling?.remove(),e&&this.element.append(K(this.event,this.wording))}#t(){this.summary.replaceChildren(...we(this.event,this.wording)),this.open(this.#e)}};function be({actor:r,anonymizedAt:e},t){return e&&r.id==="[deleted]"?t.erasedActor:r.name??r.email??r.id??r.type??t.noActor}function xe(r){return(r.replace(/@.*/s,"").match(/(?<![\p{L}\p{M}])\p{L}/gu)??["·"]).slice(0,2).join("").toUpperCase()}function we(r,{labels:e,day:t,time:n}){let i=be(r,e),o=new Date(r.occurredAt),s=r.targets?.map(O=>O.name??`${O.type} ${O.id}`).join(", "),d=r.description??s,l=r.severity,g=a("span",{class:"headline"},a("bdi",{part:"actor"},i),a("bdi",{part:"action"},r.action),l!=="INFO"&&a("span",{part:`severity ${l.toLowerCase()}`},e[l]));return[a("span",{part:"avatar","aria-hidden":"true","data-initials":xe(i)}),a("span",{class:"what"},g,d&&a("bdi",{part:"context"},d)),a("time",{part:"time",datetime:r.occurredAt},a("span",{},t.format(o)),a("span",{},n.format(o))),f("chevron")]}var S=class{constructor(e){this.mayToggle=e;this.element.addEventListener("keydown",t=>this.#t(t))}mayToggle;element=a("ul",{part:"list"});#e=new Map;show(e,t){W(this.element,()=>{let n=new Map;for(let i of e){let o=this.#e.get(i.id);o?.update(i,t),n.set(i.id,o??new A(i,t,this.mayToggle))}this.#e=n,E(this.element,[...n.values()].map(i=>i.element))})}focus(e){this.#e.get(e.id)?.summary.focus()}#t(e){let t=[...this.#e.values()],n=t.findIndex(d=>d.summary===e.target),i=t[n];if(!i||e.altKey||e.ctrlKey||e.metaKey||e.shiftKey)return;let o={ArrowDown:n+1,ArrowUp:n-1,Home:0,End:t.length-1},s=t[o[e.key]??-1];if(s)s.summary.focus();else if(e.key==="Escape"&&i.summary.ariaExpanded==="true")i.open(!1);else return;e.preventDefault()}};var Q=`[part="detail"] {
  display: grid;
  gap: 14px;
  padding: 4px 44px 18px 60px;
  font-size: 0.93em;
  overflow-wrap: anywhere;
}
dl {
  display: grid;
  grid-template-columns: max-content minmax(0, 1fr);
  gap: 6px 24px;
}
dt {
  color: var(--muted);
}
dd,
pre,
td {
  white-space: pre-wrap;
}
pre,
table {
  border: 1px solid var(--line);
  border-radius: calc(var(--radius) * 0.66);
  background: var(--back);
}
pre {
  padding: 10px 12px;
}
pre,
tbody {
  font: 0.92em / 1.6 var(--mono);
}
table {
  width: 100%;
  border-spacing: 0;
  table-layout: fixed;
}
th,
td {
  padding: 6px 12px;
  font-weight: 400;
  text-align: start;
  vertical-align: top;
}
thead {
  color: var(--muted);
}
tbody > tr > * {
  border-top: 1px solid var(--line);
}
del,
ins {
  padding: 1px 4px;
  border-radius: 4px;
  background: color-mix(in srgb, currentColor 11%, transparent);
  color: var(--danger);
  text-decoration: none;
}
ins {
  color: var(--success);
}

@container (width < 520px) {
  [part="detail"] {
    padding-inline: 16px;
  }
  dl {
    column-gap: 12px;
  }
  dd:has(pre) {
    grid-column: 1 / 3;
  }
  th,
  td {
    padding-inline: 8px;
  }
}
`;var q=`:host {
  display: block;
  color-scheme: light dark;
}
:host([hidden]) {
  display: none;
}
:host([theme="light"]) {
  color-scheme: light;
}
:host([theme="dark"]) {
  color-scheme: dark;
}
* {
  box-sizing: border-box;
  margin: 0;
}

[part="frame"] {
  --back: var(--recalled-background, light-dark(#fff, #14161b));
  --surface: var(--recalled-surface, light-dark(#f7f8fa, #1b1e25));
  --text: var(--recalled-text, light-dark(#171a21, #e9ebf0));
  --muted: var(--recalled-muted, light-dark(#5d6575, #9ba3b3));
  --line: var(--recalled-border, light-dark(#e3e6ec, #2b303a));
  --accent: var(--recalled-accent, light-dark(#4740d4, #a7abff));
  --danger: var(--recalled-danger, light-dark(#b01f28, #ff9b9b));
  --warning: var(--recalled-warning, light-dark(#855000, #f2c060));
  --success: var(--recalled-success, light-dark(#116636, #7fdca4));
  --radius: var(--recalled-radius, 12px);
  --mono: var(--recalled-font-mono, ui-monospace, Menlo, Consolas, monospace);
  position: relative;
  container-type: inline-size;
  overflow: clip;
  border: 1px solid var(--line);
  border-radius: var(--radius);
  background: var(--back);
  color: var(--text);
  font: var(--recalled-font-size, 14px) / 1.45 var(--recalled-font, Inter, system-ui, sans-serif);
  text-align: start;
}
svg {
  flex: none;
  width: 16px;
  height: 16px;
  fill: none;
  stroke: currentColor;
  stroke-width: 1.5;
  stroke-linecap: round;
  stroke-linejoin: round;
}
button,
input,
select {
  color: inherit;
  font: inherit;
}
button {
  cursor: pointer;
}
:focus-visible {
  outline: 2px solid var(--accent);
  outline-offset: -2px;
}
::placeholder {
  color: var(--muted);
}

[part~="input"],
[part~="button"] {
  height: 36px;
  padding: 0 10px;
  border: 1px solid var(--line);
  border-radius: calc(var(--radius) * 0.66);
  background: var(--back);
}
[part~="input"] {
  width: 100%;
  min-width: 0;
  text-overflow: ellipsis;
}
[part~="button"] {
  display: inline-flex;
  flex: none;
  gap: 6px;
  align-items: center;
  justify-content: center;
  font-weight: 500;
  white-space: nowrap;
}
[part~="button"]:hover,
[part~="toggle"][aria-expanded="true"] {
  background: var(--surface);
}
[part~="more"],
[part~="retry"] {
  padding: 0 14px;
}

[part="footer"] {
  display: flex;
  gap: 12px;
  align-items: center;
  justify-content: space-between;
  min-height: 44px;
  padding: 10px 16px;
  border-top: 1px solid var(--line);
}
/* Out of sight, but still read aloud. */
.unseen {
  position: absolute;
  clip-path: inset(50%);
}
[part="status"] {
  color: var(--muted);
  font-size: 0.86em;
}
[part="empty"] {
  padding: 56px 16px;
  color: var(--muted);
  text-align: center;
}
[part="failure"] {
  display: flex;
  flex-wrap: wrap;
  gap: 12px;
  align-items: center;
  padding: 16px;
  background: color-mix(in srgb, var(--danger) 7%, transparent);
}
[role="alert"] {
  display: grid;
  flex: 1 180px;
  overflow-wrap: anywhere;
}
strong {
  color: var(--danger);
  font-weight: 600;
}
[part="loading"] {
  display: grid;
  gap: 12px;
  padding: 16px;
}
i {
  height: 40px;
  border-radius: 8px;
  background: var(--line);
  opacity: 0.6;
}
b:empty,
[part][hidden] {
  display: none;
}

@media (prefers-reduced-motion: no-preference) {
  [part="loading"] {
    animation: pulse 0.8s infinite alternate;
  }
  [data-loading="refresh"] [part~="refresh"] svg {
    animation: spin 0.8s linear infinite;
  }
}
@keyframes pulse {
  to {
    opacity: 0.4;
  }
}
@keyframes spin {
  to {
    rotate: 1turn;
  }
}
`;var Y=`[part="list"] {
  max-height: var(--recalled-max-height, none);
  padding: 0;
  overflow-y: auto;
  list-style: none;
  transition: opacity 0.15s 0.15s;
}
[data-loading="reload"] [part="list"] {
  opacity: 0.5;
}
li + li {
  border-top: 1px solid var(--line);
}
[part="summary"] {
  display: flex;
  gap: 12px;
  align-items: center;
  width: 100%;
  padding: 11px 16px;
  border: 0;
  background: none;
  text-align: start;
}
[part="summary"]:hover,
li:has([part="detail"]) {
  background: var(--surface);
}
[part="summary"] > svg {
  color: var(--muted);
  transition: rotate 0.15s;
}
[part="summary"][aria-expanded="true"] > svg {
  rotate: 90deg;
}
[part="avatar"] {
  display: grid;
  flex: none;
  place-items: center;
  width: 32px;
  height: 32px;
  border-radius: 50%;
  background: color-mix(in srgb, currentColor 12%, transparent);
  color: var(--accent);
  font-size: 0.8em;
  font-weight: 600;
}
[part="avatar"]::before {
  content: attr(data-initials);
}
.what {
  display: grid;
  flex: 1;
  gap: 2px;
  min-width: 0;
}
.headline {
  display: flex;
  flex-wrap: wrap;
  gap: 2px 8px;
  align-items: center;
  min-width: 0;
}
.what bdi {
  max-width: 100%;
  overflow: hidden;
  text-overflow: ellipsis;
  white-space: nowrap;
}
[part="actor"] {
  font-weight: 600;
}
[part="action"] {
  padding: 0 6px;
  border-radius: 5px;
  background: color-mix(in srgb, currentColor 7%, transparent);
  font: 0.86em / 20px var(--mono);
}
[part~="severity"] {
  padding: 0 8px;
  border-radius: 10px;
  background: color-mix(in srgb, currentColor 11%, transparent);
  color: var(--muted);
  font-size: 0.8em;
  font-weight: 600;
  line-height: 20px;
}
[part="severity warn"] {
  color: var(--warning);
}
[part="severity error"],
[part="severity fatal"] {
  color: var(--danger);
}
[part="context"] {
  justify-self: start;
  color: var(--muted);
  font-size: 0.93em;
}
time {
  display: grid;
  flex: none;
  color: var(--muted);
  font-size: 0.86em;
  font-variant-numeric: tabular-nums;
  text-align: end;
}

@container (width < 520px) {
  [part="summary"] {
    display: grid;
    grid-template-columns: auto minmax(0, 1fr) auto;
    gap: 2px 12px;
  }
  [part="avatar"] {
    grid-row: 1 / 3;
    align-self: start;
  }
  [part="summary"] > svg {
    grid-area: 1 / 3 / 3;
  }
  time {
    display: flex;
    grid-area: 2 / 2;
    gap: 6px;
  }
}
`;var V=`[part="toolbar"] {
  padding: 12px 16px;
  border-bottom: 1px solid var(--line);
}
.bar {
  position: relative;
  display: flex;
  gap: 8px;
  align-items: center;
}
.bar > svg {
  position: absolute;
  left: 11px;
  color: var(--muted);
  pointer-events: none;
}
[part~="search"] {
  padding-left: 34px;
}
b {
  min-width: 18px;
  border-radius: 9px;
  background: var(--accent);
  color: var(--back);
  font-size: 0.8em;
  line-height: 18px;
}
[part="filters"] {
  display: grid;
  grid-template-columns: repeat(auto-fit, minmax(132px, 1fr));
  gap: 10px 8px;
  align-items: end;
  margin-top: 12px;
}
label {
  display: block;
  margin-bottom: 4px;
  color: var(--muted);
  font-size: 0.86em;
  font-weight: 500;
}
[part~="clear"] {
  border-color: transparent;
  color: var(--accent);
}

@container (width < 520px) {
  [part~="toggle"] span {
    position: absolute;
    width: 1px;
    overflow: hidden;
    clip-path: inset(50%);
  }
}
`;var Te=250,Oe=100,M=r=>a("input",{part:"input",maxlength:"255",autocomplete:"off",spellcheck:"false",...r}),X=()=>a("input",{part:"input",type:"date",max:"9998-12-31"});function Z(r,e){let t=new Date(`${r}T${e}`);return t.getUTCFullYear()>=1&&t.getUTCFullYear()<=9999?t.toISOString():""}function ee(r,e,t){!e||r.options.length>=Oe||[...r.options].some(n=>n.value===e)||r.append(a("option",{value:e},t))}var k=class{constructor(e){this.on=e;this.element.addEventListener("input",()=>{clearTimeout(this.#l),this.#l=window.setTimeout(()=>this.#i(),Te)}),this.element.addEventListener("keydown",t=>{t.key==="Enter"&&t.target instanceof HTMLInputElement&&this.#i()})}on;element=a("div",{part:"toolbar"});#e=M({type:"search",part:"input search"});#t={action:M({list:"actions"}),actor:M({list:"actors"}),severity:a("select",{part:"input"}),from:X(),to:X()};#r=a("datalist",{id:"actions"});#n=a("datalist",{id:"actors"});#o=a("div",{part:"filters",id:"filters",hidden:""});#s=a("b");#a={};#l;get query(){return this.#a}get isFiltering(){return Object.keys(this.#a).length>0}draw(e,t){let{actor:n,severity:i}=this.#t,o=i.value,s=P.map(l=>a("option",{value:l},e[l]));i.replaceChildren(a("option",{value:""},e.anySeverity),...s),i.value=o,n.placeholder=e.actorHint,t&&(n.value="");let d=["action","actor","from","to","severity"].filter(l=>l!=="actor"||!t);this.#o.replaceChildren(...d.map(l=>a("div",{},a("label",{for:l},e[l]),Object.assign(this.#t[l],{id:l}))),u("button clear",()=>this.clear(),e.clear)),this.element.replaceChildren(this.#u(e),this.#o,this.#r,this.#n),this.#i()}clear(){for(let e of[this.#e,...Object.values(this.#t)])e.value="";this.#i()}focus(){this.#e.focus({preventScroll:!0})}suggestFrom(e){for(let{action:t,actor:n}of e)ee(this.#r,t,null),ee(this.#n,n.id,n.name??n.email)}forgetSuggestions(){this.#r.replaceChildren(),this.#n.replaceChildren()}#u(e){this.#e.placeholder=this.#e.ariaLabel=e.search;let t=s=>{this.#o.hidden=!s,i.ariaExpanded=String(s)},n=a("span",{},e.filters),i=u("button toggle",()=>t(!!this.#o.hidden),f("filter"),n,this.#s);i.setAttribute("aria-controls","filters"),t(!this.#o.hidden);let o=u("button refresh",this.on.refresh,f("refresh"));return o.title=o.ariaLabel=e.refresh,a("div",{class:"bar"},f("search"),this.#e,i,o)}#i(){clearTimeout(this.#l);let e=Object.fromEntries(Object.entries(this.#d()).filter(([,t])=>t));JSON.stringify(e)!==JSON.stringify(this.#a)&&(this.#a=e,p(this.#s,String(Object.keys(e).filter(t=>t!=="q").length||"")),this.on.change())}#d(){let{action:e,actor:t,severity:n,from:i,to:o}=this.#t,s=t.value.trim(),d=s.includes("@")&&![...this.#n.options].some(l=>l.value===s);return{q:this.#e.value.trim(),action:e.value.trim(),[d?"actor_email":"actor_id"]:s,severity:n.value,date_from:Z(i.value,"00:00:00"),date_to:Z(o.value,"23:59:59.999").replace("Z","999Z")}}};var te=new CSSStyleSheet;te.replaceSync(q+V+Y+Q);var T=class{constructor(e,t,{load:n,mayToggle:i}){this.root=e;this.feed=t;this.toolbar=new k({change:()=>n("reload"),refresh:()=>n("refresh")}),this.#e=new S(i),this.#i=u("button more",()=>n("more")),this.#a=u("button retry",()=>n(t.failure?.load??"reload")),this.#l=a("div",{part:"failure"},a("p",{role:"alert"},this.#o,this.#s),this.#a),this.#d=a("div",{part:"footer"},this.#u,this.#i),e.adoptedStyleSheets=[te],e.append(this.#t)}root;feed;toolbar;#e;#t=a("div",{part:"frame",role:"group"});#r=a("div",{part:"loading"},a("i"),a("i"),a("i"));#n=a("p",{part:"empty"});#o=a("strong");#s=a("span",{lang:"en"});#a;#l;#u=a("span",{part:"status",role:"status"});#i;#d;#c=w("en",{});relabel(e,t){this.#c=e,this.#t.ariaLabel=e.labels.title,p(this.#a,e.labels.retry),p(this.#i,e.labels.loadMore),this.toolbar.draw(e.labels,t)}draw(e,t=[]){let{events:n,cursor:i,loading:o,failure:s}=this.feed,{labels:d}=this.#c,l=this.root.activeElement;this.#t.dataset.loading=o??"",this.#e.show(n,this.#c),this.toolbar.suggestFrom(t),this.#i.hidden=!i,this.#d.classList.toggle("unseen",n.length===0&&!i),p(this.#n,d[e?this.#g():"waiting"]),p(this.#o,s?.error.status===401?d.denied:d.error),p(this.#s,s?.error.message??"");let g=d.shown.replace("{count}",String(n.length));p(this.#u,o&&o!=="refresh"?d.loading:g),E(this.#t,[this.toolbar.element,...this.#h(),this.#d]),l&&this.#m(l,t[0])}#g(){return this.toolbar.isFiltering||this.feed.cursor?"noMatch":"empty"}#h(){let{events:e,loading:t,failure:n}=this.feed,i=this.#e.element;return e.length===0?[n?this.#l:t&&t!=="refresh"?this.#r:this.#n]:n?n.load==="more"?[i,this.#l]:[this.#l,i]:[i]}#m(e,t){let n=!e.isConnected||e===this.#i&&!this.feed.cursor,i=e===this.#i&&t&&t!==this.feed.events[0];t&&(n||i)?this.#e.focus(t):n&&this.toolbar.focus()}};var re="recalled-feed",ne=["actor-id","target-type","target-id","organization","environment"],ie="";function oe(r=""){customElements.get(re)||(ie=r,customElements.define(re,N))}var N=class extends HTMLElement{static observedAttributes=["token","token-url","base-url","lang","page-size","refresh-seconds",...ne];#e=new v(()=>this.#i());#t=new x({pageSize:()=>this.#f().pageSize,fetch:(e,t)=>H(this.#f().baseUrl,this.#e,this.#m(e),t),changed:e=>this.#g(e)});#r=new T(this.attachShadow({mode:"open"}),this.#t,{load:e=>this.#c(e),mayToggle:e=>this.#y("click",{event:e})});#n={};#o;#s=!1;#a;get token(){return this.#p("token")}set token(e){this.setAttribute("token",e??"")}get getToken(){return this.#o}set getToken(e){e!==this.#o&&(this.#o=e,this.#u())}get labels(){return this.#n}set labels(e){JSON.stringify(e??{})!==JSON.stringify(this.#n)&&(this.#n={...e},this.#d())}refresh(){return this.#c("refresh")}connectedCallback(){for(let e of["token","getToken","labels"]){if(!Object.hasOwn(this,e))continue;let t=this[e];Reflect.deleteProperty(this,e),Reflect.set(this,e,t)}this.#i()}disconnectedCallback(){clearTimeout(this.#a),this.#t.cancel()}attributeChangedCallback(e,t,n){t!==n&&(e==="token"?this.#l():e==="token-url"?this.#u():e==="lang"?this.#d():this.#i())}#l(){this.#e.set({token:this.token}),this.#e.available?this.#t.events.length===0?this.#c("reload"):this.#t.failure&&this.#c(this.#t.failure.load):this.#i()}#u(){let e=this.#p("token-url");this.#e.source=this.#o??(e?D(e):void 0),this.#e.set({token:this.token}),this.#i()}#i(){clearTimeout(this.#a),this.#t.clear(),!this.#s&&(this.#s=!0,queueMicrotask(()=>{this.#r.toolbar.forgetSuggestions(),this.#d(),this.#s=!1,this.#c("reload")}))}#d(){let e=this.closest("[lang]")?.getAttribute("lang")||navigator.language;this.#r.relabel(w(e,this.#n),this.#p("actor-id")!==""),this.#r.draw(this.#e.available)}async#c(e){!this.isConnected||this.#s||!this.#e.available||await this.#t.load(this.#t.loading==="reload"?"reload":e)}#g(e){let{events:t,cursor:n,failure:i}=this.#t;this.#r.draw(!0,e?.added),e&&(this.#h(),i?this.#y("error",{error:i.error}):this.#y("load",{events:t,added:e.added,hasMore:n!==null}))}#h(){if(clearTimeout(this.#a),this.#t.failure?.error.code==="CONFIGURATION_ERROR")return;let e=this.#f().refreshSeconds,t=()=>document.hidden||this.#t.loading?this.#h():this.refresh();e>0&&(this.#a=window.setTimeout(t,e*1e3))}#m(e){let t=ne.filter(n=>this.#p(n)).map(n=>[n.replace("-","_"),this.#p(n)]);return{...this.#r.toolbar.query,...e,...Object.fromEntries(t)}}#f(){let e=this.#p("base-url")||ie;if(!e)throw new Error("base-url must name the server");return{baseUrl:e,pageSize:this.#v("page-size",1,1e3)??25,refreshSeconds:this.#v("refresh-seconds",0,86400)??0}}#p(e){return this.getAttribute(e)??""}#v(e,t,n){let i=this.#p(e);if(i){if(!/^\d+$/.test(i)||Number(i)<t||Number(i)>n)throw new Error(`${e} must be a whole number from ${t} to ${n}`);return Number(i)}}#y(e,t){return this.dispatchEvent(new CustomEvent(`recalled-${e}`,{detail:t,bubbles:!0,composed:!0,cancelable:!0}))}};var ae=document.currentScript??document.querySelector('script[type=module][src*="/widget.js"]');oe(ae instanceof HTMLScriptElement?ae.src.replace(/\/(static\/)?[^/?#]*([?#].*)?$/,""):"");})();
