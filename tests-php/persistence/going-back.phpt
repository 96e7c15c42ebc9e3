--TEST--
The script for going back gives the framework today's values and deadlines, and none from before the move
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\PersistenceFile;
use ZM\Cache\Test\Php;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$file = new PersistenceFile('{"points": 1}');
$old = ['expire' => 4102444800, 'value' => 1];
$state = ['other' => true, 'expiring_light_cache' => array_fill_keys(['points', 'cooldown', 'deleted'], $old)];
file_put_contents("$file->folder/.state.json", json_encode($state));
echo $file->run(<<<'PHP'
    LightCache::set('points', 2);
    LightCache::update('cooldown', [2]);
    LightCache::unset('deleted');
    array_map(fn ($key, $value) => LightCache::set($key, $value, -2), ['10001', 'bytes', 'ratio'], [1, "\xff", 0.5]);
    PHP);
$script = __DIR__ . '/../../examples/zhamao-going-back.php';
$goBack = fn () => Php::startFile($script, ['zm_cache' => false], [$file->folder])->wait()->output();
echo $goBack(), $goBack();
Show::fact('the file', json_decode($file->text()));
Show::fact('the state file', json_decode(file_get_contents("$file->folder/.state.json")));
Show::fact('the folder', $file->listing());
echo $file->run('Show::fact("entries on coming forward again", LightCache::getAll());');
?>
--EXPECT--
Left out "10001": the framework cannot load a persistent key that is a number.
Left out "bytes": the framework cannot load its value, or it has none.
Left out "ratio": the framework cannot load its value, or it has none.
The files are in the framework's form already.
the file: {"points":2}
the state file: {"expiring_light_cache":{"cooldown":{"expire":4102444800,"value":[2]}},"other":true}
the folder: [".state.json",".state.json.before-going-back","_cache.json","_cache.json.before-going-back"]
entries on coming forward again: {"cooldown":[2],"points":2}
