--TEST--
An expire of -2 marks a key only when the write creates or sets it
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\PersistenceFile;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$file = new PersistenceFile();
echo $file->run(<<<'PHP'
    LightCache::set('present', 1);
    Show::fact('add to a present key', LightCache::add('present', 2, -2));
    Show::fact('increment of a present key', LightCache::increment('present', 1, -2));
    Show::fact('a value that is too long', LightCache::set('long', str_repeat('x', 40000), -2));
    Show::fact('a bad key', LightCache::addPersistence("a\0b"));
    Fork::map(4, fn () => array_map(fn ($i) => LightCache::add("race$i", 1, -2), range(1, 2000)));
    PHP);
Show::fact('keys in the file', count($file->flat()));
Show::fact('those that were not in the race', preg_grep('/^race/', array_keys($file->flat()), PREG_GREP_INVERT));
?>
--EXPECT--
add to a present key: false
increment of a present key: 2
a value that is too long: false
a bad key: false
zm_cache: a write to LightCache was refused: the value is longer than 32768 bytes; raise zm_cache.light_cache.max_strlen
zm_cache: a write to LightCache was refused: the key must be UTF-8 text without NUL
keys in the file: 2000
those that were not in the race: []
