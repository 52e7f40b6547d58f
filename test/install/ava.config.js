export default { files: ['test/install/*.test.js'], timeout: '15m' };
