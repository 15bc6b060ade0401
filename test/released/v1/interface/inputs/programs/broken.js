console.log(require('./absent.js'));
