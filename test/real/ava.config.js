export default { files: ['test/real/*.test.js'], timeout: '15m', concurrency: 1 };
