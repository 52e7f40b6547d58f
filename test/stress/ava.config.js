export default { files: ['test/stress/*.stress.js'], timeout: '5m' };
