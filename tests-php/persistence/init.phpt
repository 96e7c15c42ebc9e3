--TEST--
init() applies limits and loads the file, and a second call loses and revives nothing
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fork;
use ZM\Cache\Test\PersistenceFile;
use ZM\Cache\Test\Php;
use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

$file = new PersistenceFile('{"kept": 1, "changed": 2, "gone": 3, "live": 4}');
$config = ['size' => 5, 'max_strlen' => '10', 'auto_save_interval' => 0];
$config['persistence_path'] = basename($file->path);
chdir($file->folder);
LightCache::set('live', 'newer');
Show::values(LightCache::init($config), LightCache::getAll());
LightCache::set('changed', 20);
LightCache::unset('gone');
Show::values(Fork::map(2, fn (int $i) => LightCache::init(['max_strlen' => 11] + $config)), LightCache::getAll());
Show::values(LightCache::set('s', str_repeat('x', 11)), LightCache::set('s', str_repeat('x', 12)));
for ($i = 0; LightCache::set("k$i", 1); $i++) {
}
Show::values(count(LightCache::getAll()));

chdir('/');
$other = new PersistenceFile();
Show::values(LightCache::init(['persistence_path' => $other->path]), LightCache::savePersistence());
Show::values($file->flat(), $other->flat() === $file->flat());
Show::values(LightCache::init(['persistence_path' => '']), LightCache::savePersistence());

foreach ([['size' => -1], ['max_strlen' => 'big'], ['persistence_path' => "a\0"]] as $bad) {
    Show::outcome(fn () => LightCache::init($bad));
}
echo Php::run(<<<'PHP'
    ini_set('open_basedir', __DIR__);
    try {
        ZM\Store\LightCache::init(['persistence_path' => $argv[1]]);
    } catch (InvalidArgumentException $error) {
        echo $error->getMessage();
    }
    PHP, [], [$file->path])->output();
?>
--EXPECT--
true {"changed":2,"gone":3,"kept":1,"live":"newer"}
[true,true] {"changed":20,"kept":1,"live":"newer"}
true false
8
true true
{"changed":20,"gone":null,"kept":1,"live":"newer"} true
true false
ZM\Cache\Exception\InvalidArgumentException: "size" must be a whole number that is not negative
ZM\Cache\Exception\InvalidArgumentException: "max_strlen" must be a whole number that is not negative
ZM\Cache\Exception\InvalidArgumentException: "persistence_path" must be a string without NUL
"persistence_path" is outside open_basedir
