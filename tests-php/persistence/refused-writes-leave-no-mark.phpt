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
    Show::values(LightCache::add('present', 2, -2), LightCache::increment('present', 1, -2));
    Show::values(LightCache::set('long', str_repeat('x', 40000), -2), LightCache::addPersistence("a\0b"));
    Show::values(LightCache::set('__zm_cache__', 1, -2), LightCache::$last_error);
    Show::values(LightCache::set('__zm_cache__', 'expiring', 1000));
    Fork::map(4, fn () => array_map(fn ($i) => LightCache::add("race$i", 1, -2), range(1, 2000)));
    PHP);
Show::values(count($file->flat()), preg_grep('/^race/', array_keys($file->flat()), PREG_GREP_INVERT));
echo $file->run('Show::values(LightCache::get("__zm_cache__"));');
?>
--EXPECT--
false 2
false false
false "the key __zm_cache__ cannot be persistent: the file uses that name"
true
2000 []
"expiring"
