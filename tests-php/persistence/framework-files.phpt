--TEST--
The framework's files load whole, and its state file is imported once and left alone
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\PersistenceFile;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$file = new PersistenceFile(file_get_contents(__DIR__ . '/fixtures/framework/_cache.json'));
copy(__DIR__ . '/fixtures/framework/.state.json', $state = "$file->folder/.state.json");
[$text, $flat] = [$file->text(), $file->flat()];
$all = unserialize($file->run('echo serialize(LightCache::getAll());'));
$expected = array_filter($flat, fn ($value) => $value !== null) + ['cooldown_10001' => ['left' => 3]];
ksort($expected, SORT_STRING);
Show::fact('loaded whole', $all === $expected);
Show::fact('entries', count($all));
Show::fact('the file is unchanged', $file->text() === $text);

echo $file->run(<<<'PHP'
    Show::fact('imported deadline', LightCache::getExpireTS("cooldown_10001"));
    Show::fact('unset', LightCache::unset("cooldown_10001"));
    PHP);
echo $file->run('Show::fact("after a restart", LightCache::get("cooldown_10001"));');
ksort($flat, SORT_STRING);
Show::fact('the marked keys are unchanged', $file->flat() === $flat);
Show::fact('the state file is unchanged', md5_file($state) === md5_file(__DIR__ . '/fixtures/framework/.state.json'));
?>
--EXPECT--
loaded whole: true
entries: 8
the file is unchanged: true
imported deadline: 4102444800
unset: true
after a restart: null
the marked keys are unchanged: true
the state file is unchanged: true
