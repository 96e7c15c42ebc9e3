--TEST--
The persistence methods take int keys and surplus arguments, with strict_types too
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\PersistenceFile;
use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

$file = new PersistenceFile();
LightCache::init(['persistence_path' => $file->path]);
Show::fact('addPersistence with a surplus argument', LightCache::addPersistence(123456, 0));
Show::fact('addPersistence', LightCache::addPersistence(7));
Show::fact('removePersistence', LightCache::removePersistence(7, 0));
Show::fact('set', LightCache::set('123456', 'user'));
Show::fact('savePersistence', LightCache::savePersistence(true));
Show::fact('in the file', $file->flat());
Show::outcome(fn () => LightCache::addPersistence([]));
LightCache::init(['persistence_path' => '']);
?>
--EXPECT--
addPersistence with a surplus argument: true
addPersistence: true
removePersistence: true
set: true
savePersistence: true
in the file: {"123456":"user"}
TypeError: ZM\Store\LightCache::addPersistence(): Argument #1 ($key) must be of type string, array given
