// For a page that waits on a worker and holds nothing that the visitor has typed.
setTimeout(() => location.reload(), 2000);
