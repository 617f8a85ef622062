"use strict";
// What the scripts of every page share.

function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// What the reader has done to a page is kept in its entry of the browser's history, so that Back brings it back.
const recalled = (name) => history.state?.[name];
const remember = (name, value) => history.replaceState({ ...history.state, [name]: value }, "");
