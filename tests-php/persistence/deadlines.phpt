--TEST--
Deadlines are absolute, so time passes while nothing runs
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\PersistenceFile;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\Wait;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

$file = new PersistenceFile();
[$soon, $late] = json_decode($file->run(<<<'PHP'
    LightCache::addPersistence('marked');
    LightCache::set('marked', 1, 1);
    LightCache::set('soon', 1, 1);
    LightCache::set('late', 1, 1000);
    Show::values([time() + 1, LightCache::getExpireTS('late')]);
    PHP));
Wait::until(fn () => time() >= $soon, 'the deadline');
echo $file->run("Show::values(LightCache::getAll(), LightCache::getExpireTS('late') - $late);");
$file->run('LightCache::set("marked", 2);');
Show::values($file->flat());
?>
--EXPECT--
{"late":1} 0
{"marked":2}
