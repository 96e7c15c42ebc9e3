--TEST--
Deadlines are absolute, so time passes while nothing runs
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\PersistenceFile;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\Wait;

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
echo $file->run("Show::fact('entries after a restart', LightCache::getAll()); Show::fact('shift of the deadline', LightCache::getExpireTS('late') - $late);");
$file->run('LightCache::set("marked", 2);');
Show::fact('in the file, as the mark outlasts the deadline', $file->flat());
?>
--EXPECT--
entries after a restart: {"late":1}
shift of the deadline: 0
in the file, as the mark outlasts the deadline: {"marked":2}
