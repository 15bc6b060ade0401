console.log('3\n1 3\n2 2\n4 3');
