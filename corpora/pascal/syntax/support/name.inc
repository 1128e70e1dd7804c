const name = 'include';
