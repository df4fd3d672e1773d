// Vite prepares an installed package up front. Here dimwise is the checkout itself, so Vite would
// find its dependencies one by one, and reload the page each time.
export default {
  optimizeDeps: { include: ["dimwise", "dimwise/io", "dimwise/kit", "dimwise/plot"], force: true },
};
