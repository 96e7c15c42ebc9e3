--TEST--
replace() in a process that lacks the class of the old value leaves that for nobody
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\GroupCache;
use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$cache = new GroupCache('app');
(new Fork(function () use ($cache): void {
    eval('class Plugin {}');
    $cache->set('g', 'k', new Plugin());
}))->result();

Show::fact('replaced', $cache->replace('g', 'k', 'new'));
eval('class Plugin {}');
Show::fact('read with the class', $cache->get('g', 'k'));
?>
--EXPECT--
replaced: false
read with the class: null
