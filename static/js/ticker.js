// Runs as a worker, since a browser slows the timers of a hidden page but not those of its workers.

setInterval(() => postMessage(null), 400);
